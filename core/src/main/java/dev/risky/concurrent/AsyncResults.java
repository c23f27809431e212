package dev.risky.concurrent;

import dev.risky.Result;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Makes one future result of many. As soon as the outcome is known, or is cancelled, the stages that still run are
 * cancelled and no more are started. A stage that fails with an exception fails the whole.
 */
public final class AsyncResults {
    private AsyncResults() {}

    /**
     * All the values in the order of the stages, or the first error to arrive.
     *
     * <pre>{@code
     * CompletableFuture<Result<Integer, String>> slow = new CompletableFuture<>();
     * AsyncResults.all(List.of(slow, AsyncResult.<Integer, String>of(Result.err("no")))).join(); // Err[error=no]
     * slow.isCancelled(); // true
     * }</pre>
     */
    public static <T extends @Nullable Object, E> AsyncResult<List<T>, E> all(
            Iterable<? extends CompletionStage<? extends Result<? extends T, ? extends E>>> stages) {
        return AsyncResults.<T, E>untilErr().follow(stages);
    }

    /**
     * The first Ok to arrive, or every error in the order of the stages.
     *
     * <pre>{@code
     * AsyncResults.firstOk(List.of(AsyncResult.of(Result.err("no")), AsyncResult.of(Result.ok(1)))).join(); // Ok[value=1]
     * }</pre>
     */
    public static <T extends @Nullable Object, E> AsyncResult<T, List<E>> firstOk(
            Iterable<? extends CompletionStage<? extends Result<? extends T, ? extends E>>> stages) {
        return new Fan<T, E, E, T, List<E>>(
                        result -> result.isOk() ? Result.ok(result.unwrap()) : null, Result::unwrapErr, Result::err)
                .follow(stages);
    }

    /**
     * As {@link #all}, for a step on each input, with at most {@code limit} steps under way. It takes each input
     * when its turn comes, so the inputs must not change meanwhile.
     *
     * <pre>{@code
     * AsyncResults.traverse(List.of("1", "2"), 8, text -> AsyncResult.of(Parse.toInt(text))).join(); // Ok[value=[1, 2]]
     * }</pre>
     */
    public static <A extends @Nullable Object, T extends @Nullable Object, E> AsyncResult<List<T>, E> traverse(
            Iterable<? extends A> inputs,
            int limit,
            Function<? super A, ? extends CompletionStage<? extends Result<? extends T, ? extends E>>> step) {
        return AsyncResults.<T, E>untilErr().start(inputs, limit, step);
    }

    /**
     * The result of a step on every input, in the order of the inputs, with at most {@code limit} steps under way.
     *
     * <pre>{@code
     * AsyncResults.map(List.of("x", "2"), 8, text -> AsyncResult.of(Parse.toInt(text))).join().get(1); // Ok[value=2]
     * }</pre>
     */
    public static <A extends @Nullable Object, T extends @Nullable Object, E> CompletableFuture<List<Result<T, E>>> map(
            Iterable<? extends A> inputs,
            int limit,
            Function<? super A, ? extends CompletionStage<? extends Result<? extends T, ? extends E>>> step) {
        return new Fan<T, E, Result<T, E>, List<Result<T, E>>, E>(result -> null, result -> result, Result::ok)
                .start(inputs, limit, step)
                .thenApply(Result::unwrap);
    }

    private static <T extends @Nullable Object, E> Fan<T, E, T, List<T>, E> untilErr() {
        return new Fan<>(result -> result.isErr() ? Result.err(result.unwrapErr()) : null, Result::unwrap, Result::ok);
    }
}
