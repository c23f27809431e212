package dev.risky.concurrent;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.risky.EarlyReturn;
import dev.risky.Result;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A future of a {@link Result}, with the operations of a result. Unlike a plain {@link CompletableFuture}, cancelling
 * it also cancels the stage that it waits for, and so on up to the work, which is interrupted. To share one between
 * callers who may cancel, give each a {@link #copy()}.
 *
 * <pre>{@code
 * CompletableFuture<Result<String, Failure>> reply = CompletableFuture.completedFuture(Result.ok("21"));
 * AsyncResult.of(reply).andThen(text -> AsyncResult.of(Parse.toInt(text))).map(n -> n * 2).join(); // Ok[value=42]
 * }</pre>
 *
 * <p>An exception is no Err: it fails the future, as it would leave a blocking call. Only {@link #attempt} converts it.
 *
 * <p>Only {@code andThen} and {@code orElse}, and not {@code thenCompose}, pass a cancel on to the stage that their
 * step gives. An {@code orReturn()} in a task fails the future, for a {@code @Risky} method that returns it to take.
 * What follows a time-out runs on the scheduler's thread. Give the scheduler {@code setRemoveOnCancelPolicy(true)}, or
 * it keeps each cancelled timer until that is due.
 *
 * <p>A chain of any length needs a constant stack, because callbacks that are nested more than 32 deep take turns. In
 * such a callback, wait for a new stage by its own {@code join} or {@code get}, and not by a latch or a plain future.
 *
 * @param <T> the type of the value
 * @param <E> the type of the error
 */
public final class AsyncResult<T extends @Nullable Object, E> extends Stage<Result<T, E>> {

    private final boolean isDependent;

    AsyncResult() {
        this(false);
    }

    private AsyncResult(boolean isDependent) {
        this.isDependent = isDependent;
    }

    /** A result that is already there. */
    public static <T extends @Nullable Object, E> AsyncResult<T, E> of(Result<? extends T, ? extends E> result) {
        AsyncResult<T, E> done = new AsyncResult<>();
        done.completeWith(() -> result);
        return done;
    }

    /** Follows a stage of a result. */
    public static <T extends @Nullable Object, E> AsyncResult<T, E> of(
            CompletionStage<? extends Result<? extends T, ? extends E>> stage) {
        AsyncResult<T, E> follower = new AsyncResult<>();
        follower.await(stage.toCompletableFuture(), follower::settle);
        return follower;
    }

    /**
     * Follows a plain future, and keeps its exception as the error. An {@link Error}, a cancel and an early return
     * still fail it.
     *
     * <pre>{@code
     * AsyncResult.attempt(CompletableFuture.failedFuture(new TimeoutException())).join().isErr(); // true
     * }</pre>
     */
    public static <T extends @Nullable Object> AsyncResult<T, Exception> attempt(CompletionStage<? extends T> stage) {
        return attempt(stage, exception -> exception);
    }

    /** As {@link #attempt(CompletionStage)}, with an error made from the exception. */
    public static <T extends @Nullable Object, E> AsyncResult<T, E> attempt(
            CompletionStage<? extends T> stage, Function<? super Exception, ? extends E> toError) {
        AsyncResult<T, E> follower = new AsyncResult<>();
        follower.await(stage.toCompletableFuture(), (value, thrown) -> {
            if (thrown == null) {
                follower.complete(Result.ok(value));
            } else if (thrown instanceof Exception exception
                    && !(thrown instanceof CancellationException || thrown instanceof EarlyReturn)) {
                follower.completeWith(() -> Result.err(toError.apply(exception)));
            } else {
                follower.completeExceptionally(thrown);
            }
        });
        return follower;
    }

    /**
     * Runs blocking work on an executor. A cancel interrupts it, or keeps it from starting. If the executor refuses it,
     * the future fails with that exception.
     *
     * <pre>{@code
     * AsyncResult.supply(ForkJoinPool.commonPool(), () -> Parse.toInt("42")).join(); // Ok[value=42]
     * }</pre>
     */
    public static <T extends @Nullable Object, E> AsyncResult<T, E> supply(
            Executor executor, Callable<? extends Result<? extends T, ? extends E>> task) {
        Work<T, E> work = new Work<>(task, cancelled -> {});
        try {
            executor.execute(() -> {
                work.run();
                work.publish();
            });
        } catch (RejectedExecutionException refused) {
            work.result.completeExceptionally(refused);
        }
        return work.result;
    }

    /** As {@link Result#map}. */
    public <U extends @Nullable Object> AsyncResult<U, E> map(Function<? super T, ? extends U> change) {
        return then(result -> result.map(change));
    }

    /** As {@link Result#mapErr}. */
    public <F> AsyncResult<T, F> mapErr(Function<? super E, ? extends F> change) {
        return then(result -> result.mapErr(change));
    }

    /** As {@link Result#andThen}, with a step that answers later. */
    public <U extends @Nullable Object> AsyncResult<U, E> andThen(
            Function<? super T, ? extends CompletionStage<? extends Result<? extends U, ? extends E>>> next) {
        return compose(
                result -> result.isOk() ? next.apply(result.unwrap()) : of(Result.<U, E>err(result.unwrapErr())));
    }

    /** As {@link Result#orElse}, with a fallback that answers later. */
    public <F> AsyncResult<T, F> orElse(
            Function<? super E, ? extends CompletionStage<? extends Result<? extends T, ? extends F>>> fallback) {
        return compose(
                result -> result.isOk() ? of(Result.<T, F>ok(result.unwrap())) : fallback.apply(result.unwrapErr()));
    }

    /** As {@link Result#filter}. */
    public AsyncResult<T, E> filter(Predicate<? super T> test, Function<? super T, ? extends E> toError) {
        return then(result -> result.filter(test, toError));
    }

    /** As {@link Result#recover(Function)}. */
    public AsyncResult<T, E> recover(Function<? super E, ? extends T> toValue) {
        return then(result -> result.recover(toValue));
    }

    /** As {@link Result#recover(Class, Function)}. */
    public <X extends E> AsyncResult<T, E> recover(Class<X> variant, Function<? super X, ? extends T> toValue) {
        return then(result -> result.recover(variant, toValue));
    }

    /** As {@link Result#tap}. */
    public AsyncResult<T, E> tap(Consumer<? super T> action) {
        return then(result -> result.tap(action));
    }

    /** As {@link Result#tapErr}. */
    public AsyncResult<T, E> tapErr(Consumer<? super E> action) {
        return then(result -> result.tapErr(action));
    }

    /** As {@link Result#match}. */
    public <R extends @Nullable Object> CompletableFuture<R> match(
            Function<? super T, ? extends R> onOk, Function<? super E, ? extends R> onErr) {
        return thenApply(result -> result.match(onOk, onErr));
    }

    /** This result if it comes within the limit. If not, cancels the work and gives the error, on the scheduler. */
    public AsyncResult<T, E> timeout(Duration limit, Supplier<? extends E> error, ScheduledExecutorService scheduler) {
        AsyncResult<T, E> timed = new AsyncResult<>();
        timed.await(this, timed::settle);
        if (!timed.isDone()) {
            Runnable expire = () -> {
                if (timed.giveUp()) {
                    cancel(true);
                    timed.completeWith(() -> Result.err(error.get()));
                }
            };
            try {
                Future<?> timer = scheduler.schedule(expire, NANOSECONDS.convert(limit), NANOSECONDS);
                whenDone(timed, (result, thrown) -> timer.cancel(false));
            } catch (RuntimeException refused) {
                timed.stop(() -> timed.completeExceptionally(refused));
            }
        }
        return timed;
    }

    void settle(Result<? extends T, ? extends E> result, @Nullable Throwable thrown) {
        if (thrown == null) {
            completeWith(() -> result);
        } else {
            fail(thrown);
        }
    }

    /** As in the JDK, a dependent stage wraps its failure. */
    @Override
    void fail(Throwable thrown) {
        completeExceptionally(
                isDependent && !(thrown instanceof CompletionException) ? new CompletionException(thrown) : thrown);
    }

    /** Whatever the supplier throws, this future ends. */
    void completeWith(Supplier<? extends Result<? extends T, ? extends E>> result) {
        try {
            complete(Result.flatten(Result.ok(result.get())));
        } catch (Throwable thrown) {
            fail(thrown);
        }
    }

    private <U extends @Nullable Object, F> AsyncResult<U, F> then(Function<Result<T, E>, Result<U, F>> step) {
        return dependent((result, next) -> next.complete(step.apply(result)));
    }

    private <U extends @Nullable Object, F> AsyncResult<U, F> compose(
            Function<Result<T, E>, CompletionStage<? extends Result<? extends U, ? extends F>>> step) {
        return dependent((result, next) -> next.await(step.apply(result).toCompletableFuture(), next::settle));
    }

    private <U extends @Nullable Object, F> AsyncResult<U, F> dependent(
            BiConsumer<Result<T, E>, AsyncResult<U, F>> step) {
        AsyncResult<U, F> next = new AsyncResult<>(true);
        next.await(this, (result, thrown) -> {
            if (thrown == null) {
                step.accept(result, next);
            } else {
                next.fail(thrown);
            }
        });
        return next;
    }
}
