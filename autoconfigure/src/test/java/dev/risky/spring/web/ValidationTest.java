package dev.risky.spring.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Violation;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Pattern;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.validation.annotation.Validated;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@ExtendWith(OutputCaptureExtension.class)
class ValidationTest {

    private static final String BAD = """
            {"e-mail": "secret", "line_items": [{"unit_count": 1}, {"unit_count": 0}], "tags": {"a/b~ ": {"unit_count": -1}}}
            """;
    private static final List<String> PLACES =
            List.of("#/e-mail Pattern", "#/line_items/1/unit_count Min", "#/tags/a~1b~0%20/unit_count Min");
    private static App app;

    record Line(@Min(1) int unitCount) {}

    record Form(
            @JsonProperty("e-mail") @Pattern(regexp = ".+@.+", message = "${validatedValue} is no address")
            String email,

            List<@Valid Line> lineItems,
            Map<String, @Valid Line> tags) {}

    record Search(@NotBlank String query, @Min(1) Integer page) {}

    @Validated
    static class Forms {
        @Risky
        Result<String, Failure> risky(@Valid Form form) {
            return Result.ok("ok");
        }

        String plain(@Valid Form form) {
            return "ok";
        }

        @NotBlank
        String broken() {
            return "";
        }
    }

    @RestController
    static class Handlers {
        private final Forms forms;

        Handlers(Forms forms) {
            this.forms = forms;
        }

        @PostMapping("/body")
        void body(@Valid @RequestBody Form form) {}

        @PostMapping("/mixed")
        void mixed(@Valid @RequestBody Form form, @RequestParam("max-size") @Min(1) int size) {}

        @PostMapping("/list")
        void list(@RequestBody List<@Valid Line> lines) {}

        @GetMapping("/search")
        void search(@Valid Search search) {}

        @PostMapping("/risky")
        Result<String, Failure> risky(@RequestBody Form form) {
            return forms.risky(form);
        }

        @PostMapping("/plain")
        String plain(@RequestBody Form form) {
            return forms.plain(form);
        }

        @GetMapping("/broken")
        String broken() {
            return forms.broken();
        }

        @PostMapping("/own")
        Result<String, Failure> own(@RequestBody Form form) {
            return Result.err(Failure.invalid(List.of(
                    new Violation("tags[a/b~ ].unitCount", "Min", "must be greater than or equal to 1"),
                    new Violation("lineItems[1].unitCount", "Min", "must be greater than or equal to 1"),
                    new Violation("email", "Pattern", "is not valid"))));
        }
    }

    @BeforeAll
    static void start() {
        app = App.serve(
                Forms.class,
                Handlers.class,
                "spring.jackson.property-naming-strategy=SNAKE_CASE",
                "risky.web.max-violations=11");
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"/body", "/mixed?max-size=1", "/risky", "/plain", "/own"})
    void everySourceGivesTheSameErrors(String path, CapturedOutput output) {
        Reply reply = app.post(path, BAD).isProblem(400, "invalid");
        assertThat(reply.errors()).isEqualTo(PLACES);
        assertThat(reply.at("$.errors")).isEqualTo(app.post("/own", BAD).at("$.errors"));
        assertThat(output).doesNotContain("secret");
    }

    @Test
    void parametersGoByTheNamesThatWereSent() {
        assertThat(app.post("/mixed?max-size=0", BAD).errors())
                .containsAll(PLACES)
                .contains("?max-size Min")
                .hasSize(4);
        assertThat(app.get("/search?query=&page=0").errors()).containsExactly("?page Min", "?query NotBlank");
        assertThat(app.get("/search?query=q&page=secret")
                        .isProblem(400, "invalid")
                        .errors())
                .containsExactly("?page TypeMismatch");
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"secret\"", "[]", "{}", "99999999999"})
    void aValueOfTheWrongTypePointsAtItsField(String value) {
        assertThat(app.post("/body", "{\"line_items\": [{\"unit_count\": 1}, {\"unit_count\": " + value + "}]}")
                        .isProblem(400, "invalid")
                        .errors())
                .containsExactly("#/line_items/1/unit_count TypeMismatch");
    }

    @Test
    void theListIsInOrderAndSaysWhenItIsCut() {
        Reply reply =
                app.post("/list", Collections.nCopies(30, "{\"unit_count\": 0}").toString());
        assertThat(reply.errors())
                .isEqualTo(IntStream.range(0, 11)
                        .mapToObj(i -> "#/" + i + "/unit_count Min")
                        .toList());
        assertThat(reply.at("$.errorsOmitted")).isEqualTo(19);
    }

    @Test
    void aBadReturnValueIsTheServersFault() {
        app.get("/broken").isProblem(500, "unexpected");
    }

    @Test
    void aMapKeyMayHoldWhatPathsUse() {
        assertThat(app.post("/risky", "{\"tags\": {\"x].y[\": {\"unit_count\": 0}}}")
                        .errors())
                .containsExactly("#/tags/x%5D.y%5B/unit_count Min");
    }
}
