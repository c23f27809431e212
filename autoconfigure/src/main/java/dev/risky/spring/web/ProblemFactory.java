package dev.risky.spring.web;

import dev.risky.spring.http.ProblemBuilder;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;

/**
 * Creates the problem for an error. Each call counts one problem, and logs it if it is a 5xx.
 *
 * <p>The reason of a {@code ResponseStatusException} is the detail of a 4xx, unless it holds the message of a cause.
 * The reason of a 5xx and the message of {@code sendError} are never shown. An {@code ErrorResponse} keeps the type,
 * title, instance and members that the application gave it.
 *
 * <p>A client that has hung up is neither logged nor counted. A request that the container refuses before any filter
 * runs, such as one with a malformed request line, gets the container's own page.
 */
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
