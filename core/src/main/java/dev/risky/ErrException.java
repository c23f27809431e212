package dev.risky;

import org.jspecify.annotations.Nullable;

/**
 * An Err that travels as an exception: thrown by {@link Result#unwrap()} and {@link Result#expect}. When the error is
 * an exception, or a {@link Failure} with a cause, that is also the cause of this one.
 *
 * <pre>{@code
 * Exception thrown = Result.attempt(() -> Result.err("sold out").unwrap()).unwrapErr();
 * ((ErrException) thrown).error(); // sold out
 * }</pre>
 */
public sealed class ErrException extends RuntimeException permits EarlyReturn {

    private static final long serialVersionUID = 1L;

    @SuppressWarnings("serial") // Serialisable when the error is, like a Result.
    private final Object error;

    ErrException(String message, Object error) {
        super(message + ": " + error, causeOf(error));
        this.error = error;
    }

    /** Without a stack trace. */
    ErrException(Object error) {
        super(null, causeOf(error), true, false);
        this.error = error;
    }

    /** The error of the Err. */
    public Object error() {
        return error;
    }

    private static @Nullable Throwable causeOf(Object error) {
        if (error instanceof Failure failure) {
            return failure.cause().orElse(null);
        }
        return error instanceof Throwable throwable ? throwable : null;
    }
}
