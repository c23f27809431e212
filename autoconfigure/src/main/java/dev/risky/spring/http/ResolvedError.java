package dev.risky.spring.http;

import dev.risky.spring.Internal;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/**
 * An error that is to be answered.
 *
 * @param headers those that its exception asks for
 * @param foreign its exception, if that is nothing of Risky's
 */
@Internal
public record ResolvedError(
        Object error, HttpHeaders headers, @Nullable Throwable foreign) {

    public ResolvedError(Object error) {
        this(error, HttpHeaders.EMPTY, null);
    }
}
