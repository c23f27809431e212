package dev.risky.spring.reactive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Result;
import dev.risky.annotation.Catches;
import dev.risky.annotation.Problem;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

/** WebFlux reads a {@code Mono} body inside the handler, and {@code @Risky} must leave its errors to WebFlux. */
class BodyErrorsTest {

    private static App app;

    record Line(@Min(1) int quantity) {}

    @Problem(status = 500)
    @Catches
    record Broken(Exception cause) {}

    @RestController
    static class Orders {
        @PostMapping("/twin")
        public Mono<Result<Line, Broken>> twin(@Valid @RequestBody Mono<Line> line) {
            return line.map(Result::ok);
        }

        @Risky
        @PostMapping("/ours")
        public Mono<Result<Line, Broken>> ours(@Valid @RequestBody Mono<Line> line) {
            return line.map(Result::ok);
        }
    }

    @BeforeAll
    static void start() {
        app = App.react(Orders.class);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    static Stream<String> badBodies() {
        return Stream.of(
                "{\"quantity\":0}",
                "{\"quantity\":\"many\"}",
                "{\"quantity\":",
                "",
                "{\"note\":\"" + "x".repeat(270_000) + "\"}");
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("badBodies")
    void aBadBodyAnswersAsWithoutRisky(String body) {
        assertThat(app.post("/ours", body).text())
                .contains("\"status\":4")
                .isEqualTo(app.post("/twin", body).text().replace("/twin", "/ours"));
    }
}
