package dev.risky.spring.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonView;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Problem;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import dev.risky.spring.ShopError;
import dev.risky.spring.ShopError.OutOfStock;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URI;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@ExtendWith(OutputCaptureExtension.class)
class ErrResponseTest {

    private static final Result<String, ShopError> SOLD_OUT = Result.err(new OutOfStock("A-17", 2));
    private static volatile Object next;
    private static App app;

    @Problem(status = 422)
    @JsonIgnoreProperties("byClass")
    record Shaped(
            @JsonProperty("renamed") String name,
            @JsonIgnore String hidden,
            String byClass,
            Object odd,
            @JsonFormat(pattern = "dd.MM.yyyy") LocalDate day,
            BigDecimal price,
            List<Exception> causes) {
        public String getExtra() {
            return "secret";
        }
    }

    record Unmapped(String text) {}

    @RestController
    static class Handlers {
        @Autowired
        ResultConverter converter;

        @GetMapping("/any/{id}")
        Result<String, Object> any() {
            return Result.err(next);
        }

        @GetMapping("/orders")
        Result<String, ShopError> plain() {
            return SOLD_OUT;
        }

        @GetMapping(path = "/declared", produces = "text/csv")
        @ResponseStatus(HttpStatus.CREATED)
        @JsonView(String.class)
        Result<String, ShopError> declared(HttpServletResponse response) throws IOException {
            response.setHeader("Content-Disposition", "attachment");
            response.setHeader("Cache-Control", "max-age=60");
            response.setHeader("X-Request", "kept");
            response.getWriter().write("half a file");
            return SOLD_OUT;
        }

        @GetMapping("/entity")
        ResponseEntity<Result<String, ShopError>> entity() {
            return ResponseEntity.created(URI.create("/x")).eTag("\"1\"").body(SOLD_OUT);
        }

        @GetMapping("/wildcard")
        ResponseEntity<?> wildcard() {
            return entity();
        }

        @GetMapping("/stage")
        CompletionStage<Result<String, ShopError>> stage() {
            return CompletableFuture.supplyAsync(() -> SOLD_OUT);
        }

        @GetMapping("/by-hand")
        ResponseEntity<?> byHand(@RequestParam(defaultValue = "false") boolean ok) {
            return converter.toResponse(ok ? Result.ok("fine") : SOLD_OUT);
        }
    }

    @BeforeAll
    static void start() {
        app = App.serve(Handlers.class, App.Metered.class);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    private static Reply answerTo(Object error) {
        next = error;
        return app.get("/any/1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/orders", "/declared", "/entity", "/wildcard", "/stage", "/by-hand"})
    void anErrIsTheSameProblemWhateverTheHandlerDeclares(String path) {
        Reply reply = app.get(path)
                .isProblem(409, "out-of-stock")
                .hasJson(
                        "{'type': '/problems/out-of-stock', 'title': 'Out of stock', 'status': 409, 'detail': 'Only 2 left of A-17',"
                                + " 'instance': '" + path
                                + "', 'code': 'out-of-stock', 'sku': 'A-17', 'available': 2}");
        assertThat(reply.raw().headers().map()).doesNotContainKeys("Location", "ETag", "Content-Disposition");
        assertThat(app.count("risky.problems", "uri", path, "status", "409", "code", "out-of-stock"))
                .isEqualTo(1);
        if (path.equals("/declared")) {
            assertThat(reply.header("X-Request") + " " + reply.header("Cache-Control"))
                    .isEqualTo("kept no-store");
        }
    }

    @Test
    void theConverterAlsoTakesAnOk() {
        assertThat(app.get("/by-hand?ok=true").text()).isEqualTo("fine");
    }

    @Test
    void membersFollowJacksonAndHoldNoException() {
        IOException hidden = new IOException("secret");
        answerTo(new Shaped(
                        "n",
                        "secret",
                        "secret",
                        Map.of("deep", hidden),
                        LocalDate.of(2026, 1, 2),
                        new BigDecimal("1.50"),
                        List.of(hidden)))
                .isProblem(422, "shaped")
                .hasJson(
                        "{'type': '/problems/shaped', 'title': 'Shaped', 'status': 422, 'instance': '/any/1', 'code': 'shaped',"
                                + " 'renamed': 'n', 'odd': {'deep': null}, 'day': '02.01.2026', 'price': 1.50}");
    }

    @Test
    void variantsInheritAndConstantsDeclare() {
        answerTo(new ShopError.NoSuchFile()).isProblem(404, "no-such-file");
        assertThat(answerTo(ShopError.Refusal.BAD_NUMBER)
                        .isProblem(400, "bad-number")
                        .at("$.title"))
                .isEqualTo("Bad number");
        assertThat(answerTo(ShopError.Refusal.UNKNOWN_CALLER)
                        .isProblem(401, "who")
                        .at("$.title"))
                .isEqualTo("Who are you?");
    }

    @Test
    void aFailureSetsItsHeaders() {
        assertThat(answerTo(Failure.unauthenticated("Sign in"))
                        .isProblem(401, "unauthenticated")
                        .header("WWW-Authenticate"))
                .isEqualTo("Bearer");
        assertThat(answerTo(Failure.rateLimited("Slow").withRetryAfter(Duration.ofMillis(1500)))
                        .isProblem(429, "rate-limited")
                        .header("Retry-After"))
                .isEqualTo("2");
    }

    @Test
    void aFaultIsLoggedOnceUnderItsIdAndLeaksNothing(CapturedOutput output) {
        for (Object error : List.of(
                new ShopError.DiskDown(new IOException("secret 1")),
                Failure.unexpected(new IOException("secret 2")).withNote("secret note"))) {
            Reply reply = answerTo(error);
            reply.isProblem(reply.status(), error instanceof Failure ? "unexpected" : "disk-down");
            assertThat(output.getAll()).containsOnlyOnce((String) reply.at("$.errorId"));
        }
        assertThat(output).contains("java.io.IOException: secret 1", "java.io.IOException: secret 2", "secret note");
    }

    @Test
    void anErrorWithNoMappingIsOpaque(CapturedOutput output) {
        assertThat(answerTo(new Unmapped("secret")).isProblem(500, "unexpected").text())
                .doesNotContainIgnoringCase("unmapped");
        answerTo(new IllegalStateException("secret")).isProblem(500, "unexpected");
        assertThat(output).contains("$Unmapped (it has no mapping").doesNotContain("text=secret");
    }

    @Test
    void aUsersTextStaysText(CapturedOutput output) {
        String text = "{available} ${x} $1 %s {0} \\ '\r\nSet-Cookie: a=b";
        assertThat(answerTo(new OutOfStock(text, 1)).at("$.detail")).isEqualTo("Only 1 left of " + text);
        Reply reply = answerTo(Failure.unavailable(text).withCode(text).withNote(text));
        assertThat(reply.at("$.detail")).isEqualTo(text);
        assertThat(reply.header("Set-Cookie")).isEmpty();
        assertThat(output).contains("\\u000d\\u000aSet-Cookie").doesNotContain("\nSet-Cookie");
    }

    static class OwnConverter {
        @Bean
        ResultConverter converter() {
            return (error, request) ->
                    ResponseEntity.status(418).contentType(MediaType.TEXT_PLAIN).body("own");
        }
    }

    @Test
    void theConverterCanBeReplaced() {
        try (App own = App.serve(Handlers.class, OwnConverter.class)) {
            Reply reply = own.get("/orders");
            assertThat(reply.status() + " " + reply.text()).isEqualTo("418 own");
        }
    }
}
