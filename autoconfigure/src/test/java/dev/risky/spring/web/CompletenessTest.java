package dev.risky.spring.web;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Errors;
import dev.risky.annotation.From;
import dev.risky.annotation.Problem;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.ShopError;
import dev.risky.spring.client.RiskyClients;
import dev.risky.spring.problem.ProblemMapping;
import java.nio.file.AccessMode;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestClientException;
import org.springframework.web.service.annotation.GetExchange;

@ExtendWith(OutputCaptureExtension.class)
@SuppressWarnings("risky:declaration") // The mistakes that are tested.
class CompletenessTest {

    sealed interface Gappy {
        record Bare() implements Gappy {}

        sealed interface Deep extends Gappy {}

        @Problem(status = 200)
        record Fine() implements Deep {}

        @Problem(status = 404, code = "twin")
        record First() implements Deep {}

        enum Constants implements Deep {
            @Problem(status = 409, code = "twin")
            SECOND,
            FORGOTTEN
        }
    }

    @RestController
    static class Gaps {
        @GetMapping("/bare")
        CompletableFuture<Result<String, Gappy>> bare() {
            return completedFuture(Result.err(new Gappy.Bare()));
        }
    }

    @RestController
    static class Foreign {
        @GetMapping({"/open", "/open/again"})
        Result<String, CharSequence> open() {
            return Result.err("secret");
        }

        @GetMapping("/mode")
        Result<String, AccessMode> mode(@RequestParam AccessMode mode) {
            return Result.err(mode);
        }

        @Bean
        ProblemMapping accessModes() {
            return ProblemMapping.of(AccessMode.class, 403).withDetail("That access is not allowed");
        }
    }

    @Test
    void allGapsAreListedAtOnce() {
        assertThat(App.refusal(() -> App.serve(Gaps.class)))
                .contains(
                        "Bare has no mapping",
                        "Fine has the status 200",
                        "share the code 'twin'",
                        "FORGOTTEN has no mapping",
                        Gaps.class.getName() + "#bare");
    }

    @Test
    void aPropertyLowersGapsToWarnings(CapturedOutput output) {
        try (App app = App.serve(Gaps.class, "risky.web.incomplete-errors=warn")) {
            assertThat(output).containsPattern("WARN.*Bare has no mapping");
            app.get("/bare").isProblem(500, "unexpected");
        }
    }

    @Test
    void foreignTypesAreMappedByBeansAndPropertiesAndAnOpenOneWarnsOnce(CapturedOutput output) {
        try (App app = App.serve(
                Foreign.class,
                "risky.problem.mappings[java.nio.file.AccessMode.WRITE].status=423",
                "risky.problem.mappings[java.nio.file.AccessMode.WRITE].code=read-only")) {
            assertThat(output).containsOnlyOnce("is open");
            assertThat(app.get("/mode?mode=READ").isProblem(403, "read").at("$.detail"))
                    .isEqualTo("That access is not allowed");
            app.get("/mode?mode=WRITE").isProblem(423, "read-only");
            app.get("/open").isProblem(500, "unexpected");
        }
    }

    @RestController
    static class Listed {
        @GetMapping("/listed")
        Result<String, List<Gappy>> listed() {
            return Result.ok("");
        }
    }

    @RestController
    static class Perhaps {
        @GetMapping("/perhaps")
        Optional<Result<String, Gappy>> perhaps() {
            return Optional.empty();
        }
    }

    static class Unwrapped {
        @Risky
        Result<String, Gappy> first() {
            return Result.ok("");
        }

        @Risky
        Result<String, List<Gappy>> second() {
            return Result.ok("");
        }

        @Risky
        Result<String, AccessMode> notForClients() {
            return Result.ok("");
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {Listed.class, Perhaps.class})
    void aHandlerWithAListOrAnOptionalIsRefusedLikeAnyOther(Class<?> bean) {
        assertThat(App.refusal(() -> App.serve(bean)))
                .contains("Bare has no mapping", "share the code 'twin'", bean.getName() + "#");
    }

    @Test
    void aHandlersGapsCanBeAccepted() {
        try (App app = App.serve(Perhaps.class, "risky.allow=" + Perhaps.class.getName() + "#perhaps")) {
            assertThat(app.context.isRunning()).isTrue();
        }
    }

    @Test
    void aRiskyMethodsGapsAreAdviceThatIsGivenOnce(CapturedOutput output) {
        App.serve(Unwrapped.class).close();
        assertThat(output)
                .containsOnlyOnce("Bare has no mapping")
                .containsPattern("WARN.*Unwrapped[.].*Fine has the status 200")
                .doesNotContain("AccessMode", "is open");
    }

    sealed interface PetError {
        @Problem(status = 503)
        record StorageDown(String table) implements PetError {}
    }

    sealed interface VisitError {
        @Problem(status = 503)
        record StorageDown(String table) implements VisitError {}
    }

    sealed interface OwnerError {
        @From
        record OfPet(PetError error) implements OwnerError {}

        @From
        record OfVisit(VisitError error) implements OwnerError {}
    }

    interface Owners {
        @GetExchange("/owner")
        Result<String, OwnerError> owner();

        @GetExchange("/owner")
        Result<String, ShopError.Missing> outdated();
    }

    @RestController
    static class Layers {
        @GetMapping("/owner")
        @Errors(OwnerError.class)
        String owner() {
            return Result.<String, VisitError>err(new VisitError.StorageDown("visits"))
                    .unwrap();
        }
    }

    @RestController
    static class OtherMembers {
        @Problem(status = 503)
        record StorageDown(int table) {}

        @GetMapping("/other")
        Result<String, StorageDown> other() {
            return Result.ok("");
        }
    }

    @Test
    void twoLayersMayDeclareOneErrorUnlessAClientCouldTellThemApart(CapturedOutput output) {
        try (App app = App.serve(Layers.class)) {
            Owners client = app.bean(RiskyClients.class)
                    .create(Owners.class, RestClient.create("http://127.0.0.1:" + app.port()));

            assertThat(client.owner()).isEqualTo(Result.err(new OwnerError.OfPet(new PetError.StorageDown("visits"))));
            assertThatThrownBy(() -> client.outdated().unwrap()).isInstanceOf(RestClientException.class);
            assertThat(output).containsPattern("WARN.*the code 'storage-down', which .*Missing lacks");
        }
        assertThat(App.refusal(() -> App.serve(Layers.class, OtherMembers.class)))
                .contains("share the code 'storage-down'");
    }

    @RestController
    static class Annotated {
        @GetMapping("/plain")
        @Errors(Gappy.class)
        String plain() {
            return "";
        }

        @GetMapping("/both")
        @Errors(Failure.class)
        Result<String, Failure> both() {
            return Result.ok("");
        }
    }

    @Test
    void anErrorTypeInAnAnnotationIsCheckedToo() {
        assertThat(App.refusal(() -> App.serve(Annotated.class)))
                .contains("Bare has no mapping", "Annotated#plain", "Remove @Errors");
    }
}
