package dev.risky.concurrent;

import dev.risky.Result;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Follows many stages, a limited number at a time, until all have ended or one decides the outcome. */
final class Fan<T extends @Nullable Object, E, R extends @Nullable Object, F> {
    private final AsyncResult<R, F> outcome = new AsyncResult<>();
    private final Predicate<Result<T, E>> decides;
    private final Function<List<Result<T, E>>, Result<R, F>> finish;

    private final List<Supplier<AsyncResult<T, E>>> starters = new ArrayList<>();
    private final Map<Integer, AsyncResult<T, E>> unfinished = new HashMap<>();
    private final List<@Nullable Result<T, E>> results = new ArrayList<>();
    private final AtomicInteger wakeUps = new AtomicInteger();
    private int limit;
    private int started;
    private int ended;
    private boolean closed;

    /** The finish gets the one result that decides, or else all of them in order. */
    Fan(Predicate<Result<T, E>> decides, Function<List<Result<T, E>>, Result<R, F>> finish) {
        this.decides = decides;
        this.finish = finish;
    }

    /** For stages that run already, and so must be cancelled even if their turn never comes. */
    AsyncResult<R, F> follow(Iterable<? extends CompletionStage<? extends Result<? extends T, ? extends E>>> stages) {
        for (CompletionStage<? extends Result<? extends T, ? extends E>> stage : stages) {
            AsyncResult<T, E> running = AsyncResult.of(stage);
            unfinished.put(starters.size(), running);
            starters.add(() -> running);
        }
        return open(Integer.MAX_VALUE);
    }

    <A extends @Nullable Object> AsyncResult<R, F> start(
            Iterable<? extends A> inputs,
            int limit,
            Function<? super A, ? extends CompletionStage<? extends Result<? extends T, ? extends E>>> step) {
        if (limit < 1) {
            throw new IllegalArgumentException("The limit on concurrency must be 1 or more, but is " + limit + ".");
        }
        for (A input : inputs) {
            starters.add(() -> AsyncResult.of(step.apply(input)));
        }
        return open(limit);
    }

    private AsyncResult<R, F> open(int limit) {
        this.limit = limit;
        results.addAll(Collections.nCopies(starters.size(), null));
        AsyncResult.whenDone(outcome, (result, thrown) -> close());
        if (starters.isEmpty()) {
            outcome.complete(finish.apply(List.of()));
        }
        fill();
        return outcome;
    }

    /** One thread at a time starts stages, in a loop: those that end at once then need no stack. */
    private void fill() {
        if (wakeUps.getAndIncrement() == 0) {
            do {
                for (int index = claim(); index >= 0; index = claim()) {
                    launch(index);
                }
            } while (wakeUps.decrementAndGet() != 0);
        }
    }

    private synchronized int claim() {
        return closed || started == starters.size() || started - ended == limit ? -1 : started++;
    }

    private void launch(int index) {
        AsyncResult<T, E> stage;
        try {
            stage = starters.get(index).get();
        } catch (Throwable thrown) {
            fail(thrown);
            return;
        }
        if (!track(index, stage)) {
            stage.cancel(true);
            return;
        }
        AsyncResult.whenDone(stage, (result, thrown) -> {
            if (thrown == null) {
                accept(index, result);
            } else {
                fail(thrown);
            }
        });
    }

    private synchronized boolean track(int index, AsyncResult<T, E> stage) {
        if (!closed) {
            unfinished.put(index, stage);
        }
        return !closed;
    }

    private void accept(int index, Result<T, E> result) {
        boolean decisive = decides.test(result);
        if (!decisive && !store(index, result)) {
            fill();
        } else if (close()) {
            outcome.complete(finish.apply(decisive ? List.of(result) : List.copyOf(results)));
        }
    }

    /** Whether that was the last. */
    private synchronized boolean store(int index, Result<T, E> result) {
        unfinished.remove(index);
        results.set(index, result);
        return ++ended == results.size();
    }

    private void fail(Throwable thrown) {
        if (close()) {
            outcome.completeExceptionally(thrown);
        }
    }

    /** Cancels what still runs. Only the first caller gets true, and with it the right to give the outcome. */
    private boolean close() {
        List<AsyncResult<T, E>> needless;
        synchronized (this) {
            if (closed) {
                return false;
            }
            closed = true;
            needless = List.copyOf(unfinished.values());
            unfinished.clear();
        }
        needless.forEach(stage -> stage.cancel(true));
        return true;
    }
}
