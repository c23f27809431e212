package dev.risky.spring.reactive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.http.ResponseEntity;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Each header is set alone, since a response starts with other headers on each server. */
class HeadersTest {

    private static final Map<String, String> KEPT = Map.of("Set-Cookie", "sid=1", "X-Quota", "5");
    private static final Map<String, String> DROPPED = Map.of(
            "ETag", "W/1",
            "Content-Type", "text/csv",
            "Content-Length", "1000",
            "Content-Language", "de",
            "Content-Encoding", "gzip",
            "Cache-Control", "max-age=60");

    @RestController
    static class Handlers {
        private static Result<String, Trouble> err(boolean hasOwnHeader) {
            return Result.err(hasOwnHeader ? new Trouble.Busy(9) : Trouble.MISSING);
        }

        @GetMapping("/entity")
        ResponseEntity<Result<String, Trouble>> entity(
                @RequestParam String name, @RequestParam String value, @RequestParam boolean busy) {
            return ResponseEntity.ok().header(name, value).body(err(busy));
        }

        @GetMapping("/response")
        Result<String, Trouble> response(
                @RequestParam String name,
                @RequestParam String value,
                @RequestParam boolean busy,
                ServerHttpResponse response) {
            response.getHeaders().set(name, value);
            return err(busy);
        }

        @GetMapping("/thrown")
        String thrown(
                @RequestParam String name,
                @RequestParam String value,
                @RequestParam boolean busy,
                ServerHttpResponse response) {
            return response(name, value, busy, response).unwrap();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"Netty", "Tomcat"})
    void thoseAboutTheSuccessGoAndTheRestAreSentOnce(String server) {
        try (App app = server.equals("Netty")
                ? App.react(HandlersTest.OwnLoops.class, Handlers.class)
                : App.reactOnTomcat(HandlersTest.OwnLoops.class, Handlers.class)) {
            for (String path : List.of("/entity", "/response", "/thrown")) {
                for (boolean isBusy : List.of(true, false)) {
                    KEPT.forEach((name, value) -> assertThat(sent(app, path, isBusy, name, value))
                            .as(path + " " + name)
                            .containsExactly(value));
                    DROPPED.forEach((name, value) -> assertThat(sent(app, path, isBusy, name, value))
                            .as(path + " " + name)
                            .doesNotContain(value));
                }
            }
        }
    }

    private static List<String> sent(App app, String path, boolean isBusy, String name, String value) {
        Reply reply = app.get(path + "?busy=" + isBusy + "&name=" + name + "&value=" + value)
                .isProblem(isBusy ? 429 : 404, isBusy ? "busy" : "missing");
        assertThat(reply.header("Retry-After")).isEqualTo(isBusy ? "9" : "");
        return reply.raw().headers().allValues(name);
    }
}
