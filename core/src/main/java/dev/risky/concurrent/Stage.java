package dev.risky.concurrent;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A future that knows what it waits for, so that a cancel or a time-out reaches the work. */
class Stage<V extends @Nullable Object> extends CompletableFuture<V> {

    /** With no stack trace, since a long chain gets one for each stage. */
    private static final class Abandoned extends CancellationException {
        private static final long serialVersionUID = 1L;

        Abandoned() {
            super("What waited for this stage was cancelled, timed out, or no longer needs it.");
        }

        @Override
        public synchronized Throwable fillInStackTrace() {
            return this;
        }
    }

    private final Awaited awaited = new Awaited();

    /** Also stops the work, as a cancel does. */
    @Override
    public CompletableFuture<V> orTimeout(long timeout, TimeUnit unit) {
        return stopAfter(timeout, unit, () -> completeExceptionally(new TimeoutException()));
    }

    /** Also stops the work, as a cancel does. */
    @Override
    public CompletableFuture<V> completeOnTimeout(V value, long timeout, TimeUnit unit) {
        return stopAfter(timeout, unit, () -> complete(value));
    }

    /** Cancels this stage and what it waits for. Running work is interrupted, whatever the argument says. */
    @Override
    public boolean cancel(boolean mayInterruptIfRunning) {
        stop(() -> super.cancel(true));
        return isCancelled();
    }

    /** A cancel of the copy leaves this one alone. */
    @Override
    public CompletableFuture<V> copy() {
        Stage<V> copy = (Stage<V>) super.copy();
        copy.awaited.set(null);
        return copy;
    }

    @Override
    public V join() {
        Nesting.catchUp(this);
        return super.join();
    }

    @Override
    public V get() throws InterruptedException, ExecutionException {
        Nesting.catchUp(this);
        return super.get();
    }

    @Override
    public V get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        Nesting.catchUp(this);
        return super.get(timeout, unit);
    }

    /** Makes every dependent stage pass a cancel on to this one. */
    @Override
    public <U> CompletableFuture<U> newIncompleteFuture() {
        Stage<U> dependent = new Stage<>();
        dependent.awaited.set(isDone() ? null : this);
        return dependent;
    }

    /** Makes a cancel of this stage cancel that future. */
    void await(Future<?> future) {
        awaited.set(future);
    }

    /** As {@link #await(Future)}, and tells the listener how it ends. If that throws, this future fails. */
    <U extends @Nullable Object> void await(CompletableFuture<U> future, BiConsumer<U, @Nullable Throwable> listener) {
        await(future);
        whenDone(future, (value, thrown) -> {
            try {
                if (awaited.release() && !isDone()) {
                    listener.accept(value, thrown);
                }
            } catch (Throwable broken) {
                fail(broken);
            }
        });
    }

    /** The listener gets the exception without the wrapper that a dependent stage adds. */
    @SuppressWarnings("FutureReturnValueIgnored") // Listeners report through a future of their own.
    static <U extends @Nullable Object> void whenDone(
            CompletableFuture<U> future, BiConsumer<U, @Nullable Throwable> listener) {
        // Unlike whenComplete, this makes no exception that nobody reads.
        future.handle((value, thrown) -> {
            Throwable bare =
                    thrown instanceof CompletionException && thrown.getCause() != null ? thrown.getCause() : thrown;
            Nesting.run(() -> listener.accept(value, bare));
            return true;
        });
    }

    /** A cancel on behalf of another stage. */
    void abandon() {
        stop(() -> completeExceptionally(new Abandoned()));
    }

    void fail(Throwable thrown) {
        completeExceptionally(thrown);
    }

    /** Stops listening. False if what it waited for has ended, or was stopped. */
    boolean giveUp() {
        return awaited.close() != null;
    }

    /** Ends this stage, and cancels all that it waits for. It loops, so that a chain of any length needs no stack. */
    void stop(Runnable end) {
        List<Stage<?>> stages = new ArrayList<>();
        Future<?> next = isDone() ? null : awaited.close();
        while (next instanceof Stage<?> stage && !stage.isDone()) {
            stages.add(stage);
            next = stage.awaited.close();
        }
        // Work stops before any callback can hold that up. A plain future goes last, since it would fail these stages.
        if (next instanceof FutureTask<?>) {
            next.cancel(true);
        }
        end.run();
        stages.forEach(stage -> stage.completeExceptionally(new Abandoned()));
        if (next != null) {
            next.cancel(true);
        }
    }

    private Stage<V> stopAfter(long timeout, TimeUnit unit, Runnable end) {
        CompletableFuture<Boolean> due = new CompletableFuture<Boolean>().completeOnTimeout(true, timeout, unit);
        whenDone(due, (arrived, never) -> {
            if (arrived) {
                stop(end);
            }
        });
        whenDone(this, (result, thrown) -> due.complete(false));
        return this;
    }
}
