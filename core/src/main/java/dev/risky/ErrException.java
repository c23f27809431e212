package dev.risky;

import java.io.IOException;
import java.io.ObjectOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * An Err that travels as an exception: thrown by {@link Result#unwrap()} and {@link Result#expect}. When the error is
 * an exception, or a {@link Failure} with a cause, that is also the cause of this one.
 *
 * <p>The message shows an error that is text, a number or an enum constant, and a Failure's code and message. Of any
 * other error it has only the class's name, since members may be secret. {@link #error()} has the rest.
 *
 * <pre>{@code
 * Exception thrown = Result.attempt(() -> Result.err("sold out").unwrap()).unwrapErr();
 * ((ErrException) thrown).error(); // sold out
 * }</pre>
 */
public sealed class ErrException extends RuntimeException permits EarlyReturn {

    private static final long serialVersionUID = 1L;

    @SuppressWarnings("serial") // See writeObject.
    private final Object error;

    private final transient Result.@Nullable Err<?, ?> err;

    /**
     * With exactly this message and cause, for code that hands an Err to a caller that knows only exceptions.
     *
     * <pre>{@code
     * new ErrException("Could not ship", new Result.Err<>("sold out"), null).getMessage(); // Could not ship
     * }</pre>
     */
    public ErrException(String message, Result.Err<?, ?> err, @Nullable Throwable cause) {
        super(message, cause);
        this.error = err.error();
        this.err = err;
    }

    ErrException(String message, Result.Err<?, ?> err) {
        this(message + ": " + Brief.of(err.error()), err, causeOf(err.error()));
    }

    /** Without a stack trace. */
    ErrException(Result.Err<?, ?> err) {
        super(null, causeOf(err.error()), true, false);
        this.error = err.error();
        this.err = err;
    }

    /** The error of the Err. */
    public Object error() {
        return error;
    }

    /**
     * The very Err that was thrown. Java serialisation keeps an error that is a Failure, an exception, a string, a number
     * or an enum constant. Any other error comes back as the name of its class.
     */
    public Result.Err<?, ?> err() {
        return err != null ? err : new Result.Err<>(error);
    }

    /** Frameworks serialise an exception into a reply, where an error's members may be secret or not serialisable. */
    private void writeObject(ObjectOutputStream out) throws IOException {
        boolean isKept = error instanceof Failure
                || error instanceof Throwable
                || error instanceof String
                || error instanceof Number
                || error instanceof Enum<?>;
        out.putFields().put("error", isKept ? error : Brief.of(error));
        out.writeFields();
    }

    private static @Nullable Throwable causeOf(Object error) {
        if (error instanceof Failure failure) {
            return failure.cause().orElse(null);
        }
        return error instanceof Throwable throwable ? throwable : null;
    }
}
