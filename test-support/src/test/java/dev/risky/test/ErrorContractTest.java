package dev.risky.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.JsonView;
import dev.risky.Result;
import dev.risky.annotation.Errors;
import dev.risky.annotation.From;
import dev.risky.annotation.Problem;
import dev.risky.annotation.ProblemHeader;
import dev.risky.spring.json.RiskyJsonAutoConfiguration;
import dev.risky.spring.problem.RiskyProblemAutoConfiguration;
import dev.risky.spring.web.RiskyWebAutoConfiguration;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.http.HttpMessageConvertersAutoConfiguration;
import org.springframework.boot.autoconfigure.jackson.JacksonAutoConfiguration;
import org.springframework.boot.autoconfigure.web.servlet.DispatcherServletAutoConfiguration;
import org.springframework.boot.autoconfigure.web.servlet.ServletWebServerFactoryAutoConfiguration;
import org.springframework.boot.autoconfigure.web.servlet.WebMvcAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

@SuppressWarnings("SameNameButDifferent") // The versions of one controller share their names.
class ErrorContractTest {

    interface Staff {}

    interface Everyone {}

    record Pet(String name, List<Pet> young) {}

    record Place(String city) {}

    @RestController
    static class First {
        sealed interface OwnerError {
            @Problem(status = 404, detail = "No such owner")
            record OwnerNotFound(int ownerId, LocalDate since) implements OwnerError {}

            @Problem(status = 429)
            record Busy(
                    @JsonIgnore @ProblemHeader("Retry-After")
                    Duration pause,

                    IOException cause) implements OwnerError {}
        }

        @GetMapping("/owners/{id}")
        Result<String, OwnerError> owner() {
            return Result.ok("");
        }
    }

    @RestController
    static class Refactored {
        @Problem(status = 404, code = "owner-not-found", detail = "Nobody")
        record NoOwner(LocalDate since, long ownerId) {}

        sealed interface Trouble {
            @From
            record Lookup(NoOwner error) implements Trouble {}

            @Problem(status = 429)
            record Busy(
                    @JsonIgnore @ProblemHeader("Retry-After")
                    int seconds) implements Trouble {}
        }

        @GetMapping("/owners/{id}")
        @Errors(Trouble.class)
        String find() {
            return "";
        }
    }

    @RestController
    static class Renamed {
        sealed interface OwnerError {
            @Problem(status = 404)
            record NoOwner(int ownerId, LocalDate since) implements OwnerError {}

            @Problem(status = 503)
            record Busy(@ProblemHeader("Retry-After") int seconds) implements OwnerError {}
        }

        @GetMapping("/owners/{id}")
        Result<String, OwnerError> owner() {
            return Result.ok("");
        }
    }

    @RestController
    static class MemberRenamed {
        @Problem(status = 404)
        record OwnerNotFound(int id, boolean since) {}

        @GetMapping("/owners/{id}")
        Result<String, OwnerNotFound> owner() {
            return Result.ok("");
        }
    }

    @RestController
    static class Deep {
        @Problem(status = 409)
        record Full(
                Map<String, Pet> byRoom,
                @JsonUnwrapped Place place,
                @JsonView(Staff.class) String note,
                BigDecimal fee) {}

        @PostMapping("/pets")
        @JsonView(Everyone.class)
        Result<String, List<Full>> add() {
            return Result.ok("");
        }
    }

    @TempDir
    Path folder;

    private Path file() {
        return folder.resolve("resources/errors.json");
    }

    private void verify(Class<?> controller) {
        try (ConfigurableApplicationContext app = new SpringApplicationBuilder(controller, Web.class)
                .properties(
                        "server.port=0",
                        "server.address=127.0.0.1",
                        "logging.level.root=warn",
                        "spring.main.banner-mode=off")
                .run()) {
            ErrorContract.of(app).verify(file());
        }
    }

    @ImportAutoConfiguration({
        ServletWebServerFactoryAutoConfiguration.class,
        DispatcherServletAutoConfiguration.class,
        WebMvcAutoConfiguration.class,
        HttpMessageConvertersAutoConfiguration.class,
        JacksonAutoConfiguration.class,
        RiskyJsonAutoConfiguration.class,
        RiskyProblemAutoConfiguration.class,
        RiskyWebAutoConfiguration.class
    })
    static class Web {}

    private void lock(Class<?> controller) {
        System.setProperty("risky.contract.update", "true");
        try {
            verify(controller);
        } finally {
            System.clearProperty("risky.contract.update");
        }
    }

    @Test
    void theFileHasOneSortedFactALineAndSurvivesARefactoring() throws IOException {
        lock(First.class);

        assertThat(file()).hasContent("""
                {
                  "GET /owners/{id} | busy | status": "429",
                  "GET /owners/{id} | busy | header retry-after": "string",
                  "GET /owners/{id} | owner-not-found | status": "404",
                  "GET /owners/{id} | owner-not-found | member ownerId": "integer",
                  "GET /owners/{id} | owner-not-found | member since": "string"
                }
                """);
        Files.writeString(file(), "\ufeff" + Files.readString(file()).replace("\n", "\r\n"));
        verify(Refactored.class);
    }

    @Test
    void eachChangeIsListedWithTheWayToKeepTheOldName() throws IOException {
        lock(First.class);
        String locked = Files.readString(file());

        assertThatThrownBy(() -> verify(Renamed.class))
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll(
                        "BREAKS CLIENTS: GET /owners/{id} | owner-not-found | status: was 404, and is gone.",
                        "NoOwner with @Problem(code = \"owner-not-found\")",
                        "BREAKS CLIENTS: GET /owners/{id} | busy | status: was 429, and is now 503.",
                        "Only adds: GET /owners/{id} | busy | member seconds: is new, as integer.");
        assertThatThrownBy(() -> verify(MemberRenamed.class))
                .hasMessageContainingAll("@JsonProperty(\"ownerId\")", "member since: was string, and is now boolean");
        assertThat(file()).hasContent(locked);
    }

    @Test
    void nestedMembersAreLockedAndHiddenOnesAreNot() {
        lock(Deep.class);

        assertThat(file())
                .content()
                .contains(
                        "byRoom.*.name\": \"string\"",
                        "byRoom.*.young\": \"array\"",
                        "member city\": \"string\"",
                        "member fee\": \"number\"",
                        "member problems")
                .doesNotContain("note", "place");
    }

    @Test
    void aMissingOrBrokenFileFailsAndIsNotWritten() throws IOException {
        assertThatThrownBy(() -> verify(First.class))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("-Drisky.contract.update=true");
        assertThat(file()).doesNotExist();

        Files.createDirectories(file().getParent());
        Files.writeString(file(), "<<<<<<< HEAD");
        assertThatThrownBy(() -> verify(First.class))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("is no error contract");
    }
}
