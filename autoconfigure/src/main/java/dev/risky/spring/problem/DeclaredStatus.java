package dev.risky.spring.problem;

import dev.risky.spring.Internal;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.http.HttpHeaders;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.annotation.ResponseStatus;

/**
 * Holds the HTTP status that an exception declares, as an {@link ErrorResponse} or with {@link ResponseStatus}.
 *
 * @param reason the text that the exception's author wrote for clients
 */
@Internal
public record DeclaredStatus(
        int status, HttpHeaders headers, @Nullable String reason) {

    public static Optional<DeclaredStatus> of(Throwable thrown) {
        if (thrown instanceof ErrorResponse response) {
            return Optional.of(new DeclaredStatus(
                    response.getStatusCode().value(),
                    response.getHeaders(),
                    response.getBody().getDetail()));
        }
        return Optional.ofNullable(AnnotatedElementUtils.findMergedAnnotation(thrown.getClass(), ResponseStatus.class))
                .map(annotation ->
                        new DeclaredStatus(annotation.code().value(), HttpHeaders.EMPTY, annotation.reason()));
    }
}
