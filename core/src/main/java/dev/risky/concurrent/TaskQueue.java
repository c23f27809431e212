package dev.risky.concurrent;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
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
 * <p>A thread that ends one task goes on to the next. So pass an executor that copies no thread-local context, such as
 * the security context, and wrap each task that needs its own.
 */
public final class TaskQueue {
    private record Entry(int priority, long arrival, Work<?, ?> work) {}

    private final Executor executor;
    private final int concurrency;
    private final int capacity;
    private final NavigableSet<Entry> waiting =
            new TreeSet<>(Comparator.comparingInt(Entry::priority).reversed().thenComparingLong(Entry::arrival));
    private long arrivals;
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
        Work<T, E> work = new Work<>(task);
        if (!enter(priority, work)) {
            work.result.completeWith(() -> Result.err(whenFull.get()));
        }
        return work.result;
    }

    private boolean enter(int priority, Work<?, ?> work) {
        synchronized (waiting) {
            if (workers == concurrency) {
                if (waiting.size() == capacity) {
                    return false;
                }
                Entry entry = new Entry(priority, arrivals++, work);
                waiting.add(entry);
                AsyncResult.whenDone(work.result, (result, thrown) -> leave(entry));
                return true;
            }
            workers++;
        }
        dispatch(work);
        return true;
    }

    private void leave(Entry entry) {
        synchronized (waiting) {
            waiting.remove(entry);
        }
    }

    /** Gives a worker its next task, or else retires it. */
    private @Nullable Work<?, ?> next() {
        synchronized (waiting) {
            Entry entry = waiting.pollFirst();
            if (entry == null) {
                workers--;
                return null;
            }
            return entry.work();
        }
    }

    private void dispatch(Work<?, ?> first) {
        Work<?, ?> work = first;
        while (work != null) {
            Work<?, ?> offered = work;
            try {
                executor.execute(() -> runFrom(offered));
                return;
            } catch (RuntimeException refused) {
                work = next();
                offered.result.completeExceptionally(refused);
            }
        }
    }

    private void runFrom(Work<?, ?> first) {
        Work<?, ?> work = first;
        while (work != null) {
            Work<?, ?> finished = work;
            finished.run();
            // First, so that whoever sees the result also sees the free place.
            work = next();
            finished.publish();
            if (work != null && Thread.interrupted()) {
                // The executor may be shutting down: it decides about the rest.
                dispatch(work);
                Thread.currentThread().interrupt();
                return;
            }
        }
    }
}
