package dev.risky.spring.web;

import dev.risky.Result;
import dev.risky.spring.http.RequestErrorReporter;
import dev.risky.spring.problem.RemoteErrors;
import jakarta.servlet.http.HttpServletRequest;
import org.springframework.http.ResponseEntity;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * Turns a {@link Result} into a response. Inject it to do that by hand. Declare your own to change what every error
 * answers; it can leave some errors to the {@link ProblemFactory}.
 */
@FunctionalInterface
public interface ResultConverter {

    /** Returns the response for an error. */
    ResponseEntity<?> toErrorResponse(Object error, HttpServletRequest request);

    /**
     * Returns the response for a result in the current request: a 200 with the value, a 204 for an Ok of null, an Ok's
     * own {@code ResponseEntity}, or the error's response.
     */
    default ResponseEntity<?> toResponse(Result<?, ?> result) {
        if (result instanceof Result.Err<?, ?> err) {
            ServletRequestAttributes current =
                    (ServletRequestAttributes) RequestContextHolder.currentRequestAttributes();
            RequestErrorReporter.noteSource(err, new ServletExchange(current.getRequest()));
            return toErrorResponse(RemoteErrors.masked(err.error()), current.getRequest());
        }
        Object value = result.unwrap();
        if (value instanceof ResponseEntity<?> entity) {
            return entity;
        }
        return value == null ? ResponseEntity.noContent().build() : ResponseEntity.ok(value);
    }
}
