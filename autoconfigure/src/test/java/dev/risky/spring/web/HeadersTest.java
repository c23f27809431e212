package dev.risky.spring.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** One rule says which headers stay on a problem, wherever the handler put them. */
class HeadersTest {

    private static final Map<String, String> KEPT = Map.of(
            "Set-Cookie", "sid=; Max-Age=0",
            "X-RateLimit-Remaining", "0",
            "Access-Control-Allow-Origin", "https://shop.test",
            "Vary", "Origin",
            "Retry-After", "7");
    private static final Map<String, String> DROPPED = Map.of(
            "ETag", "\"1\"",
            "Last-Modified", "Tue, 01 Dec 2026 00:00:00 GMT",
            "Accept-Ranges", "bytes",
            "Content-Range", "bytes 0-1/9",
            "Content-Language", "de",
            "Content-Encoding", "gzip",
            "Content-Disposition", "attachment",
            "Expires", "Tue, 01 Dec 2099 00:00:00 GMT",
            "Content-Location", "/copy");
    private static final Result<String, Failure> SLOW_DOWN =
            Result.err(Failure.rateLimited("Slow down").withRetryAfter(Duration.ofSeconds(7)));

    @RestController
    static class Handlers {
        private static Map<String, String> all() {
            Map<String, String> all = new HashMap<>(KEPT);
            all.putAll(DROPPED);
            all.put("Cache-Control", "max-age=60");
            return all;
        }

        @GetMapping("/entity")
        ResponseEntity<Result<String, Failure>> entity() {
            return ResponseEntity.ok()
                    .headers(headers -> all().forEach(headers::set))
                    .contentLength(0)
                    .body(SLOW_DOWN);
        }

        @GetMapping("/servlet")
        Result<String, Failure> servlet(HttpServletResponse response) {
            all().forEach(response::setHeader);
            return SLOW_DOWN;
        }

        @GetMapping("/both")
        ResponseEntity<Result<String, Failure>> both(HttpServletResponse response) {
            all().forEach(response::setHeader);
            return entity();
        }

        @GetMapping("/thrown")
        String thrown(HttpServletResponse response) {
            return servlet(response).unwrap();
        }

        @GetMapping("/session")
        Result<String, Failure> session(
                HttpServletRequest request, HttpServletResponse response, @RequestParam String set) throws IOException {
            request.getSession(true);
            switch (set) {
                case "type" -> response.setContentType("text/csv");
                case "locale" -> response.setLocale(Locale.KOREAN);
                case "writer" -> response.getWriter().write("half");
                default -> {}
            }
            return SLOW_DOWN;
        }
    }

    @ParameterizedTest
    @EnumSource
    void successHeadersAreDroppedAndOtherHeadersAreSentOnce(Server server) {
        try (App app = server.serve(Handlers.class, "spring.web.resources.static-locations=classpath:/site/")) {
            for (String path : List.of("/entity", "/servlet", "/both", "/thrown")) {
                Reply reply = app.get(path).isProblem(429, "rate-limited");
                KEPT.forEach((name, value) ->
                        assertThat(reply.header(name)).as(path + " " + name).isEqualTo(value));
                DROPPED.forEach((name, value) ->
                        assertThat(reply.header(name)).as(path + " " + name).doesNotContain(value));
                assertThat(reply.header("Cache-Control")).isEqualTo("no-store");
            }
            for (String set : List.of("type", "locale", "writer", "nothing")) {
                Reply reply = app.get("/session?set=" + set).isProblem(429, "rate-limited");
                assertThat(reply.raw().headers().map())
                        .as(set)
                        .containsKey("Set-Cookie")
                        .doesNotContainKey("Content-Language")
                        .allSatisfy((name, values) -> assertThat(values).hasSize(1));
            }
            assertThat(app.get("/error/404.html", "Range", "bytes=9999-")
                            .isProblem(416, "range-not-satisfiable")
                            .header("Content-Range"))
                    .startsWith("bytes */");
        }
    }
}
