package dev.risky.spring.webflux;

import org.springframework.http.ProblemDetail;
import org.springframework.web.server.ServerWebExchange;

/** A bean that adds to every problem before WebFlux sends it. It cannot change the status, and must not block. */
@FunctionalInterface
public interface ReactiveProblemCustomizer {
    /**
     * Changes the problem, for instance with {@link ProblemDetail#setProperty}.
     *
     * @param error the error that the problem stands for; its text may not be fit for clients
     */
    void customize(ProblemDetail problem, Object error, ServerWebExchange exchange);
}
