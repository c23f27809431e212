package dev.risky.spring.web;

import jakarta.servlet.http.HttpServletRequest;
import org.springframework.http.ProblemDetail;

/** A bean that adds to every problem before it is sent. It cannot change the status. */
@FunctionalInterface
public interface ProblemCustomizer {

    /**
     * Changes the problem, for instance with {@link ProblemDetail#setProperty}.
     *
     * @param error the error that the problem stands for; its text may not be fit for clients
     */
    void customize(ProblemDetail problem, Object error, HttpServletRequest request);
}
