package dev.risky.spring.http;

import dev.risky.spring.Internal;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/**
 * Holds an error that is about to be answered.
 *
 * @param headers the headers that the error's exception declares
 * @param foreign the exception, or null if it carries an Err or is mapped to a problem
 */
@Internal
public record ResolvedError(
        Object error, HttpHeaders headers, @Nullable Throwable foreign) {

    public ResolvedError(Object error) {
        this(error, HttpHeaders.EMPTY, null);
    }
}
