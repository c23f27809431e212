package dev.risky;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes values out of results inside {@link Result#scope}. It belongs to the thread that runs the block.
 *
 * <p>After its first Err a scope stays left: every later {@code get} leaves again, and the block gives that Err even if
 * it caught the exit. If a {@code close()} throws on the way out, the scope throws that exception.
 *
 * @param <E> the error type of the block
 */
public final class Scope<E> {

    /** Also ends a chain of causes that is a circle. */
    private static final int MOST_WRAPPERS = 100;

    private final Queue<EarlyReturn> exits = new ConcurrentLinkedQueue<>();
    private volatile boolean ended;

    Scope() {}

    /**
     * The value; for an Err, ends the block, whose result is that Err. After that, every call leaves again.
     *
     * <pre>{@code
     * Result.scope(s -> s.get(Result.ok(1)) + s.get(Result.ok(2))); // Ok[value=3]
     * }</pre>
     */
    public <T extends @Nullable Object> T get(Result<T, ? extends E> result) {
        if (ended) {
            throw new IllegalStateException("This scope has ended. Call get() before the block of Result.scope"
                    + " returns, not from a lazy stream or a callback that runs later.");
        }
        EarlyReturn first = exits.peek();
        if (first == null && Results.present(result).isOk()) {
            return result.unwrap();
        }
        EarlyReturn exit = new EarlyReturn(first == null ? (Result.Err<?, ?>) result : first.err(), this);
        exits.add(exit);
        throw exit;
    }

    <T extends @Nullable Object> Result<T, E> run(Function<? super Scope<E>, ? extends T> block) {
        try {
            T value = block.apply(this);
            // A broad catch in the block may have swallowed the exit; the Err still decides.
            if (exits.isEmpty()) {
                return Result.ok(value);
            }
        } catch (RuntimeException thrown) {
            if (!isExit(thrown)) {
                if (!exits.isEmpty() && !(thrown instanceof EarlyReturn)) {
                    thrown.addSuppressed(leftWith());
                }
                throw thrown;
            }
            for (Throwable wrapper = thrown; !isOwn(wrapper); wrapper = requireNonNull(wrapper.getCause())) {
                throwFailedClose(wrapper);
            }
        } finally {
            ended = true;
        }
        exits.forEach(this::throwFailedClose);
        return decided();
    }

    private boolean isExit(Throwable thrown) {
        return Stream.iterate(thrown, Objects::nonNull, Throwable::getCause)
                .limit(MOST_WRAPPERS)
                .anyMatch(this::isOwn);
    }

    private boolean isOwn(Throwable thrown) {
        return thrown instanceof EarlyReturn exit && exit.leaves(this);
    }

    /** A {@code return} would have let that exception out, but an exit has only collected it. */
    private void throwFailedClose(Throwable exit) {
        List<Throwable> failures = Stream.of(exit.getSuppressed())
                .filter(failure -> !isExit(failure))
                .toList();
        if (failures.isEmpty()) {
            return;
        }
        Throwable first = failures.get(0);
        failures.stream().filter(other -> !other.equals(first)).forEach(first::addSuppressed);
        first.addSuppressed(leftWith());
        if (first instanceof Error error) {
            throw error;
        }
        throw first instanceof RuntimeException unchecked
                ? unchecked
                : first instanceof IOException io
                        ? new UncheckedIOException(io)
                        : new UndeclaredThrowableException(first);
    }

    private ErrException leftWith() {
        return new ErrException("The scope had left with", exits.element().err());
    }

    @SuppressWarnings("unchecked") // An Err has no value, and get() took only errors of this type.
    private <T extends @Nullable Object> Result<T, E> decided() {
        return (Result<T, E>) exits.element().err();
    }
}
