package dev.risky.spring.problem;

import static java.util.Objects.requireNonNullElse;

import dev.risky.EarlyReturn;
import dev.risky.ErrException;
import dev.risky.spring.Causes;
import dev.risky.spring.ControlFlowExceptions;
import dev.risky.spring.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Answers which error an exception carries. {@code unwrap()} and {@code orReturn()} throw an Err as an exception, and
 * futures and proxies wrap that exception again.
 *
 * <pre>{@code
 * // OrderError has: @From record Stock(StockError error)
 * CarriedErrors.errorOf(thrownByUnwrap, OrderError.class); // Stock[error=OutOfStock[...]]
 * CarriedErrors.errorOf(new IOException(), OrderError.class); // that IOException
 * }</pre>
 */
@Internal
public final class CarriedErrors {

    private CarriedErrors() {}

    /** The error as the declared type has it, or else as it was thrown. An exception that carries no error is its own. */
    public static Object errorOf(Throwable thrown, Class<?> declaredType) {
        Throwable exception = Causes.unwrap(thrown);
        return exception instanceof ErrException err
                ? requireNonNullElse(errorOfType(err, declaredType), err.error())
                : exception;
    }

    /** Null if the error is not of that type and no {@code @From} variant wraps it. An exception that must pass is never wrapped. */
    public static @Nullable Object errorOfType(ErrException thrown, Class<?> errorType) {
        boolean mustPass = thrown.error() instanceof Throwable carried
                && (!(carried instanceof Exception) || ControlFlowExceptions.include(carried));
        return mustPass && !errorType.isInstance(thrown.error()) ? null : FromVariant.fit(thrown.error(), errorType);
    }

    /** The {@code orReturn()} that this exception is or wraps. Null for any other, and for the exit of a scope. */
    public static @Nullable EarlyReturn earlyReturnIn(Throwable thrown) {
        Throwable exception = thrown instanceof EarlyReturn ? thrown : Causes.unwrap(thrown);
        return exception instanceof EarlyReturn early && !early.isScoped() ? early : null;
    }
}
