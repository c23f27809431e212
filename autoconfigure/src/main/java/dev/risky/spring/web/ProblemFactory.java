package dev.risky.spring.web;

import dev.risky.spring.http.ProblemBuilder;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;

/** Creates the problem for an error. Each call counts one problem, and logs it if it is a 5xx. */
public final class ProblemFactory {
    private final ProblemBuilder problems;
    private final List<ProblemCustomizer> customizers;

    ProblemFactory(ProblemBuilder problems, List<ProblemCustomizer> customizers) {
        this.problems = problems;
        this.customizers = customizers;
    }

    /** Returns the problem for an error, with its status and headers. An error with no mapping gives an opaque 500. */
    public ResponseEntity<ProblemDetail> create(Object error, HttpServletRequest request) {
        return problems.create(
                error,
                new ServletExchange(request),
                customizers,
                (customizer, problem, cause) -> customizer.customize(problem, cause, request));
    }
}
