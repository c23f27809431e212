package dev.risky;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Takes values out of results inside {@link Result#scope}. It belongs to the thread that runs the block.
 *
 * @param <E> the error type of the block
 */
public final class Scope<E> {

    private Result.@Nullable Err<?, ?> firstErr;
    private boolean ended;

    Scope() {}

    /**
     * The value; for an Err, ends the block, whose result is that Err.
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
        if (Results.present(result).isOk()) {
            return result.unwrap();
        }
        if (firstErr == null) {
            firstErr = (Result.Err<?, ?>) result;
        }
        throw new EarlyReturn(firstErr, this);
    }

    <T extends @Nullable Object> Result<T, E> run(Function<? super Scope<E>, ? extends T> block) {
        try {
            T value = block.apply(this);
            // A broad catch in the block may have swallowed the exit; the Err still decides.
            return firstErr == null ? Result.ok(value) : decided();
        } catch (EarlyReturn exit) {
            if (!exit.leaves(this)) {
                throw exit;
            }
            return decided();
        } finally {
            ended = true;
        }
    }

    @SuppressWarnings("unchecked") // An Err has no value, and get() took only errors of this type.
    private <T extends @Nullable Object> Result<T, E> decided() {
        return (Result<T, E>) requireNonNull(firstErr);
    }
}
