package dev.risky.concurrent;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs a limited number of tasks at a time. Of those that wait, the most urgent goes first, and equal ones in the order
 * of their arrival.
 *
 * <pre>{@code
 * TaskQueue queue = new TaskQueue(ForkJoinPool.commonPool(), 2, 100);
 * queue.submit(5, () -> Parse.toInt("42"), () -> Failure.unavailable("Too busy")).join(); // Ok[value=42]
 * }</pre>
 *
 * <p>A thread that ends one task hands the next to the executor. So pass an executor that copies no thread-local context, such as
 * the security context, and wrap each task that needs its own.
 *
 * <p>Give the executor more threads than the queue runs tasks, so that a slow callback holds up none. If the executor
 * refuses the next task or runs it in place, the thread goes on with that task, and leaves the callbacks to {@code
 * CompletableFuture}'s default executor.
 */
public final class TaskQueue {
    private record Place(int priority, long arrival) {}

    private final Executor executor;
    private final int concurrency;
    private final int capacity;
    private final NavigableMap<Place, Work<?, ?>> waiting =
            new TreeMap<>(Comparator.comparingInt(Place::priority).reversed().thenComparingLong(Place::arrival));
    private final AtomicLong arrivals = new AtomicLong();
    private int workers;

    /**
     * A queue that owns no thread, and so needs no closing.
     *
     * @param executor where the tasks run
     * @param concurrency how many may run at once
     * @param capacity how many more may wait
     */
    public TaskQueue(Executor executor, int concurrency, int capacity) {
        if (concurrency < 1 || capacity < 0) {
            throw new IllegalArgumentException("A TaskQueue needs a concurrency of 1 or more and a capacity of 0 or"
                    + " more, but got " + concurrency + " and " + capacity + ".");
        }
        this.executor = requireNonNull(executor, "executor");
        this.concurrency = concurrency;
        this.capacity = capacity;
    }

    /**
     * Runs the task in its turn. A cancel frees its place, or interrupts it if it runs.
     *
     * @param priority the higher, the more urgent
     * @param whenFull gives the error for a task that finds no place
     */
    public <T extends @Nullable Object, E> AsyncResult<T, E> submit(
            int priority, Callable<? extends Result<? extends T, ? extends E>> task, Supplier<? extends E> whenFull) {
        Place place = new Place(priority, arrivals.getAndIncrement());
        Work<T, E> work = new Work<>(task, cancelled -> leave(place));
        if (!enter(place, work)) {
            work.result.completeWith(() -> Result.err(whenFull.get()));
        }
        return work.result;
    }

    private boolean enter(Place place, Work<?, ?> work) {
        synchronized (waiting) {
            if (workers == concurrency) {
                if (waiting.size() == capacity) {
                    return false;
                }
                waiting.put(place, work);
                Stage.whenDone(work.result, (result, thrown) -> leave(place));
                return true;
            }
            workers++;
        }
        dispatch(work, true);
        return true;
    }

    private void leave(Place place) {
        synchronized (waiting) {
            waiting.remove(place);
        }
    }

    /** Gives a worker its next task, or else retires it. */
    private @Nullable Work<?, ?> next() {
        synchronized (waiting) {
            Map.Entry<Place, Work<?, ?>> first = waiting.pollFirstEntry();
            if (first == null) {
                workers--;
                return null;
            }
            return first.getValue();
        }
    }

    /** Fails each task that the executor refuses, once the slot has passed on. A new one has no callbacks yet. */
    private void dispatch(Work<?, ?> first, boolean isNew) {
        Map<Work<?, ?>, Throwable> refusals = new LinkedHashMap<>();
        for (Work<?, ?> work = first; work != null; work = next()) {
            Work<?, ?> offered = work;
            AtomicBoolean taken = new AtomicBoolean();
            try {
                executor.execute(() -> runOnce(offered, taken));
                freeSlotIfDropped(offered, taken);
                break;
            } catch (Throwable refused) {
                // An executor may throw and run it all the same.
                if (taken.getAndSet(true)) {
                    break;
                }
                refusals.put(work, refused);
            }
        }
        Throwable ofNew = isNew ? refusals.remove(first) : null;
        if (ofNew != null) {
            first.result.completeExceptionally(ofNew);
        }
        refusals.forEach((work, refused) -> endElsewhere(work, () -> work.result.completeExceptionally(refused)));
    }

    /** An executor may drop a task without a word. Its slot passes on when that task times out or is cancelled. */
    private void freeSlotIfDropped(Work<?, ?> work, AtomicBoolean taken) {
        Stage.whenDone(work.result, (result, thrown) -> {
            Work<?, ?> following = taken.getAndSet(true) ? null : next();
            if (following != null) {
                endElsewhere(work, () -> dispatch(following, false));
            }
        });
    }

    /** For a thread that has other tasks' business to do, which this one's callbacks must not hold up. */
    private static void endElsewhere(Work<?, ?> work, Runnable end) {
        try {
            work.result.defaultExecutor().execute(end);
        } catch (RejectedExecutionException | OutOfMemoryError noThread) {
            end.run();
        }
    }

    private void runOnce(Work<?, ?> first, AtomicBoolean taken) {
        Work<?, ?> work = taken.getAndSet(true) ? null : first;
        while (work != null) {
            Work<?, ?> finished = work;
            finished.run();
            // First, so that no callback holds the slot, and whoever sees the result also sees the free place.
            work = next();
            if (work != null && Thread.interrupted()) {
                // The executor may be shutting down: it decides about the rest.
                dispatch(work, false);
                Thread.currentThread().interrupt();
                work = null;
            }
            if (work == null || handOver(work)) {
                finished.publish();
                return;
            }
            endElsewhere(finished, finished::publish);
        }
    }

    /** False if the executor has no other thread for it, so that this one must go on with it, and leave the callbacks to the JDK's. */
    private boolean handOver(Work<?, ?> work) {
        Thread worker = Thread.currentThread();
        AtomicBoolean offering = new AtomicBoolean(true);
        AtomicBoolean handedBack = new AtomicBoolean();
        AtomicBoolean taken = new AtomicBoolean();
        try {
            executor.execute(() -> {
                if (offering.get() && worker.equals(Thread.currentThread())) {
                    handedBack.set(true);
                } else {
                    runOnce(work, taken);
                }
            });
            if (!handedBack.get()) {
                freeSlotIfDropped(work, taken);
            }
            return !handedBack.get();
        } catch (Throwable refused) {
            return taken.getAndSet(true);
        } finally {
            offering.set(false);
        }
    }
}
