package dev.risky.spring.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.risky.Result;
import dev.risky.annotation.Problem;
import dev.risky.annotation.ProblemHeader;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

class VariantHeadersTest {

    sealed interface Refusal {
        @Problem(status = 429)
        record Busy(@ProblemHeader("Retry-After") Duration backOff) implements Refusal {}

        @Problem(status = 409)
        record Exists(
                @JsonIgnore @ProblemHeader("Location") String address,
                @ProblemHeader("Sunset") Optional<Instant> until,
                @ProblemHeader("Link") List<URI> links)
                implements Refusal {}

        @Problem(status = 401)
        record Expired(@ProblemHeader("WWW-Authenticate") String challenge) implements Refusal {}
    }

    @Problem(status = 423)
    static class Locked extends RuntimeException {
        private static final long serialVersionUID = 1L;

        @ProblemHeader("Retry-After")
        public int getSeconds() {
            return 3;
        }
    }

    private static volatile Refusal next;

    @RestController
    static class Handlers {
        @GetMapping("/refuse")
        ResponseEntity<Result<String, Refusal>> refuse() {
            return ResponseEntity.created(URI.create("/made")).body(Result.err(next));
        }

        @GetMapping("/locked")
        String locked() {
            throw new Locked();
        }
    }

    private static Reply answerTo(App app, Refusal error) {
        next = error;
        return app.get("/refuse");
    }

    private static Refusal exists(String address) {
        return new Refusal.Exists(address, Optional.empty(), List.of());
    }

    @ParameterizedTest
    @EnumSource
    void aComponentBecomesAHeader(Server server) {
        try (App app = server.serve(Handlers.class, "test.with=springdoc")) {
            assertThat(answerTo(app, new Refusal.Busy(Duration.ofMillis(1500)))
                            .isProblem(429, "busy")
                            .header("Retry-After"))
                    .isEqualTo("2");
            assertThat(answerTo(app, new Refusal.Expired("Basic")).header("WWW-Authenticate"))
                    .isEqualTo("Basic");
            assertThat(app.get("/locked").isProblem(423, "locked").header("Retry-After"))
                    .isEqualTo("3");
            Reply reply = answerTo(
                    app,
                    new Refusal.Exists(
                            "/there", Optional.of(Instant.EPOCH), List.of(URI.create("/a"), URI.create("/b"))));
            assertThat(Stream.of("Location", "Sunset", "Link").map(reply::header))
                    .containsExactly("/there", "Thu, 01 Jan 1970 00:00:00 GMT", "/a, /b");
            assertThat(reply.text()).doesNotContain("/there");

            Reply forged =
                    answerTo(app, exists("/é\r\nSet-Cookie: a=b\r\n\r\n<p>\0")).isProblem(409, "exists");
            assertThat(forged.header("Location") + forged.header("Set-Cookie"))
                    .isEqualTo("/%C3%A9%0D%0ASet-Cookie: a=b%0D%0A%0D%0A<p>%00");
            for (String none : new String[] {null, "x".repeat(20_000)}) {
                assertThat(answerTo(app, exists(none))
                                .isProblem(409, "exists")
                                .raw()
                                .headers()
                                .map())
                        .doesNotContainKeys("Location", "Sunset", "Link");
            }
            assertThat(app.get("/v3/api-docs").at("$.paths./refuse.get.responses.429.headers.Retry-After.schema.type"))
                    .isEqualTo("string");
        }
    }

    @Problem(status = 400)
    record Misused(
            @ProblemHeader("Content-Length") int length,
            @ProblemHeader("a b") String text,
            @ProblemHeader("X-Why") IOException cause) {}

    @RestController
    static class Misusing {
        @GetMapping("/misused")
        Result<String, Misused> misused() {
            return Result.ok("");
        }
    }

    @Test
    void aNameOrTypeThatCannotBeSentFailsStartUp() {
        assertThat(App.refusal(() -> App.serve(Misusing.class)))
                .contains("names 'Content-Length'", "names 'a b'", "'cause' of", "no plain text");
    }
}
