package dev.risky.concurrent;

import dev.risky.Result;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Follows many stages, a limited number at a time, until all have ended or one decides the outcome.
 *
 * @param <K> what is kept of each result that does not decide
 */
final class Fan<T extends @Nullable Object, E, K extends @Nullable Object, R extends @Nullable Object, F> {

    private final AsyncResult<R, F> outcome = new AsyncResult<>();
    private final Function<Result<T, E>, @Nullable Result<R, F>> decide;
    private final Function<Result<T, E>, K> keep;
    private final Function<List<K>, Result<R, F>> finish;

    private final Map<Integer, AsyncResult<T, E>> unfinished = new HashMap<>();
    private final AtomicInteger wakeUps = new AtomicInteger();
    private Iterator<AsyncResult<T, E>> stages = Collections.emptyIterator();
    private List<K> kept = new ArrayList<>();
    private int limit;
    private int running;
    private boolean closed;

    /** The first function gives null for a result that does not decide. */
    Fan(
            Function<Result<T, E>, @Nullable Result<R, F>> decide,
            Function<Result<T, E>, K> keep,
            Function<List<K>, Result<R, F>> finish) {
        this.decide = decide;
        this.keep = keep;
        this.finish = finish;
    }

    /** For stages that run already, and so must be cancelled even if their turn never comes. */
    AsyncResult<R, F> follow(Iterable<? extends CompletionStage<? extends Result<? extends T, ? extends E>>> all) {
        for (CompletionStage<? extends Result<? extends T, ? extends E>> stage : all) {
            unfinished.put(unfinished.size(), AsyncResult.of(stage));
        }
        return open(
                IntStream.range(0, unfinished.size())
                        .mapToObj(unfinished::get)
                        .toList()
                        .iterator(),
                Integer.MAX_VALUE);
    }

    <A extends @Nullable Object> AsyncResult<R, F> start(
            Iterable<? extends A> inputs,
            int limit,
            Function<? super A, ? extends CompletionStage<? extends Result<? extends T, ? extends E>>> step) {
        if (limit < 1) {
            throw new IllegalArgumentException("The limit on concurrency must be 1 or more, but is " + limit + ".");
        }
        Iterator<? extends A> rest = inputs.iterator();
        return open(
                new Iterator<>() {
                    @Override
                    public boolean hasNext() {
                        return rest.hasNext();
                    }

                    @Override
                    public AsyncResult<T, E> next() {
                        return AsyncResult.of(step.apply(rest.next()));
                    }
                },
                limit);
    }

    private AsyncResult<R, F> open(Iterator<AsyncResult<T, E>> stages, int limit) {
        this.stages = stages;
        this.limit = limit;
        // A task, as a cancel reaches that before any callback.
        outcome.await(new FutureTask<Boolean>(() -> true) {
            @Override
            protected void done() {
                close();
            }
        });
        Stage.whenDone(outcome, (result, thrown) -> close());
        fill();
        return outcome;
    }

    /** One thread at a time starts stages, in a loop: those that end at once then need no stack. */
    private void fill() {
        if (wakeUps.getAndIncrement() == 0) {
            do {
                guarded(this::startAllThatFit);
            } while (wakeUps.decrementAndGet() != 0);
        }
    }

    private void startAllThatFit() {
        for (Iterator<AsyncResult<T, E>> rest = ifThereIsRoom(); rest != null; rest = ifThereIsRoom()) {
            if (!rest.hasNext()) {
                List<K> all = ifAllHaveEnded();
                if (all != null && close()) {
                    outcome.complete(finish.apply(Collections.unmodifiableList(all)));
                }
                return;
            }
            watch(rest.next());
        }
    }

    private synchronized @Nullable Iterator<AsyncResult<T, E>> ifThereIsRoom() {
        return closed || running == limit ? null : stages;
    }

    private synchronized @Nullable List<K> ifAllHaveEnded() {
        return running == 0 ? kept : null;
    }

    private void watch(AsyncResult<T, E> stage) {
        int index = track(stage);
        if (index < 0) {
            stage.abandon();
            return;
        }
        Stage.whenDone(stage, (result, thrown) -> {
            if (thrown == null) {
                guarded(() -> accept(index, result));
            } else {
                fail(thrown);
            }
        });
    }

    @SuppressWarnings("NullAway") // The place is filled before anyone sees the list.
    private synchronized int track(AsyncResult<T, E> stage) {
        if (closed) {
            return -1;
        }
        running++;
        unfinished.put(kept.size(), stage);
        kept.add(null);
        return kept.size() - 1;
    }

    private void accept(int index, Result<T, E> result) {
        Result<R, F> decided = decide.apply(result);
        if (decided == null) {
            store(index, keep.apply(result));
            fill();
        } else if (close()) {
            outcome.complete(decided);
        }
    }

    private synchronized void store(int index, K part) {
        if (!closed) {
            running--;
            unfinished.remove(index);
            kept.set(index, part);
        }
    }

    private void guarded(Runnable step) {
        try {
            step.run();
        } catch (Throwable thrown) {
            fail(thrown);
        }
    }

    private void fail(Throwable thrown) {
        if (close()) {
            outcome.completeExceptionally(thrown);
        }
    }

    /** Cancels what still runs, and lets go of the rest. Only the first caller gets true, and may give the outcome. */
    private boolean close() {
        List<AsyncResult<T, E>> needless;
        synchronized (this) {
            if (closed) {
                return false;
            }
            closed = true;
            needless = List.copyOf(unfinished.values());
            unfinished.clear();
            kept = List.of();
            stages = Collections.emptyIterator();
        }
        needless.forEach(stage -> Nesting.run(stage::abandon));
        return true;
    }
}
