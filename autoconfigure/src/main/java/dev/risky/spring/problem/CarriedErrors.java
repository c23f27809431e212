package dev.risky.spring.problem;

import static java.util.Objects.requireNonNullElse;

import dev.risky.EarlyReturn;
import dev.risky.ErrException;
import dev.risky.spring.Causes;
import dev.risky.spring.ControlFlowExceptions;
import dev.risky.spring.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Extracts the error that an exception carries. {@code unwrap()} and {@code orReturn()} throw an Err as an exception,
 * and futures and proxies wrap that exception again.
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

    /**
     * Returns the carried error, wrapped in a {@code @From} variant where the declared type needs that. An error that
     * cannot become the declared type is returned as it is. If the exception carries no error, the exception is
     * returned.
     */
    public static Object errorOf(Throwable thrown, Class<?> declaredType) {
        Throwable exception = Causes.unwrap(thrown);
        return exception instanceof ErrException err
                ? requireNonNullElse(errorOfType(err, declaredType), err.error())
                : exception;
    }

    /**
     * Returns the carried error as an instance of the error type, or null if it is not of that type and no
     * {@code @From} variant can hold it. A control-flow exception, or a {@code Throwable} that is not an
     * {@code Exception}, must propagate, so it is never wrapped.
     */
    public static @Nullable Object errorOfType(ErrException thrown, Class<?> errorType) {
        boolean mustPropagate = thrown.error() instanceof Throwable carried
                && (!(carried instanceof Exception) || ControlFlowExceptions.include(carried));
        return mustPropagate && !errorType.isInstance(thrown.error())
                ? null
                : FromVariant.toErrorType(thrown.error(), errorType);
    }

    /**
     * Returns the exception of {@code orReturn()} that the given exception is or wraps. Returns null for any other
     * exception, and for an early return that only leaves a scope.
     */
    public static @Nullable EarlyReturn earlyReturnIn(Throwable thrown) {
        Throwable exception = thrown instanceof EarlyReturn ? thrown : Causes.unwrap(thrown);
        return exception instanceof EarlyReturn early && !early.isScoped() ? early : null;
    }
}
