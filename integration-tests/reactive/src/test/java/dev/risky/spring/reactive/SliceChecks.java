package dev.risky.spring.reactive;

import static dev.risky.test.ProblemAssert.assertThatProblem;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.Result;
import dev.risky.annotation.Risky;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

/** Each Boot line has a subclass, as {@code WebFluxTest} moved between them. */
@ContextConfiguration(classes = SliceChecks.Orders.class)
abstract class SliceChecks {

    @RestController
    static class Orders {
        @Risky
        @GetMapping("/orders")
        public Mono<Result<String, Trouble>> find() {
            return Mono.error(new IOException());
        }

        @GetMapping("/fine")
        public String fine() {
            return "fine";
        }
    }

    @Autowired
    private WebTestClient client;

    @Test
    void theSliceNeedsNoImport() {
        assertThatProblem(client.get().uri("/orders").exchange()).hasStatus(503).hasCode("down");
        assertThatProblem(client.get().uri("/nowhere").exchange()).hasCode("not-found");
    }

    @Test
    void aSuccessIsNoProblem() {
        assertThatThrownBy(() -> assertThatProblem(client.get().uri("/fine").exchange()))
                .hasMessageContaining("Expected a problem, but the response is 200");
    }
}
