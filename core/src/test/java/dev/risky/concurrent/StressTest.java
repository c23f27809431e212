package dev.risky.concurrent;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Result;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Random chains over a queue, with cancels, time-outs, refusals and callbacks that block. The model is the same chain
 * on plain numbers. {@code -Dstress.rounds} sets how long it runs.
 */
class StressTest extends Threads {

    private static final int SLOTS = 3;
    private static final String WORKER = "stress-worker";

    private final ExecutorService threads = Executors.newCachedThreadPool(task -> new Thread(task, WORKER));
    // One for each queue, since a last task of one round may overlap the next round.
    private final Map<TaskQueue, Gauge> gauges = new ConcurrentHashMap<>();
    private final AtomicInteger hanging = new AtomicInteger();

    /** A chain, what it gives if nothing disturbs it, and whether something may. */
    private record Drawn(AsyncResult<Integer, String> chain, Result<Integer, String> expected, boolean mayBeStopped) {}

    @AfterEach
    void stop() {
        threads.shutdownNow();
    }

    @Test
    @Timeout(3000)
    void everyChainEndsAsItsModelSaysAndNoSlotIsLost() throws Exception {
        for (int seed = 0; seed < Integer.getInteger("stress.rounds", 300); seed++) {
            round(seed);
        }
        assertThat(gauges.values().stream()
                        .mapToInt(gauge -> gauge.peak.get())
                        .max()
                        .orElseThrow())
                .isBetween(1, SLOTS);
    }

    private void round(int seed) throws Exception {
        Random random = new Random(seed);
        Random refusals = new Random(seed);
        AtomicBoolean isRough = new AtomicBoolean(true);
        TaskQueue queue = new TaskQueue(
                task -> {
                    if (isRough.get() && refusals.nextInt(10) == 0) {
                        throw new RejectedExecutionException();
                    }
                    threads.execute(task);
                },
                SLOTS,
                100);
        CompletableFuture<Boolean> callbacks = new CompletableFuture<>();

        List<Drawn> all =
                Stream.generate(() -> draw(random, queue, callbacks)).limit(12).toList();
        for (Drawn drawn : all) {
            Result<Result<Integer, String>, Exception> end = Result.attempt(() -> outcomeOf(drawn.chain()));
            Throwable thrown = end.isOk()
                    ? null
                    : end.unwrapErr() instanceof ExecutionException
                            ? end.unwrapErr().getCause()
                            : end.unwrapErr();
            boolean isStopped = thrown instanceof CancellationException || end.equals(Result.ok(Result.err("late")));
            assertThat(end.equals(Result.ok(drawn.expected()))
                            || thrown instanceof RejectedExecutionException
                            || (isStopped && drawn.mayBeStopped()))
                    .as("seed %d: %s for %s", seed, end, drawn)
                    .isTrue();
        }

        // While the callbacks still block, every slot is free again, so all work that hung was stopped.
        isRough.set(false);
        CyclicBarrier together = new CyclicBarrier(SLOTS);
        assertThat(AsyncResults.traverse(
                                Collections.nCopies(SLOTS, 0),
                                SLOTS,
                                n -> queue.<Integer, String>submit(
                                        0, () -> Result.ok(together.await(60, TimeUnit.SECONDS)), () -> "full"))
                        .join()
                        .unwrap())
                .as("seed %d", seed)
                .hasSize(SLOTS);
        assertThat(hanging).hasValue(0);
        callbacks.complete(true);
    }

    @SuppressWarnings({"FutureReturnValueIgnored", "risky:dropped"}) // The chain itself is looked at.
    private Drawn draw(Random random, TaskQueue queue, CompletableFuture<Boolean> callbacks) {
        boolean hangs = random.nextInt(5) == 0;
        AsyncResult<Integer, String> chain = submit(queue, random.nextInt(50_000), hangs, 0);
        Result<Integer, String> model = Result.ok(0);
        for (int steps = random.nextInt(6); steps > 0; steps--) {
            int nanos = random.nextInt(50_000);
            switch (random.nextInt(5)) {
                case 0 -> {
                    chain = chain.filter(n -> n % 2 == 0, n -> "odd");
                    model = model.filter(n -> n % 2 == 0, n -> "odd");
                }
                case 1 -> {
                    chain = chain.orElse(error -> submit(queue, nanos, false, 10));
                    model = model.recover(error -> 10);
                }
                case 2 -> {
                    chain = chain.andThen(n -> AsyncResults.traverse(
                                    List.of(n, 1, 2), 2, part -> submit(queue, nanos, false, part)))
                            .map(parts -> parts.get(0) + parts.get(2));
                    model = model.map(n -> n + 2);
                }
                case 3 -> {
                    chain = chain.andThen(n -> Retry.<String>when(error -> true)
                            .backOff(Duration.ZERO, Duration.ZERO)
                            .runAsync(
                                    scheduler,
                                    () -> submit(queue, nanos, false, n).filter(same -> same != 2, same -> "two")));
                    model = model.filter(n -> n != 2, n -> "two");
                }
                default -> {
                    chain = chain.andThen(n -> submit(queue, nanos, false, n + 1));
                    model = model.map(n -> n + 1);
                }
            }
        }

        boolean isStopped = hangs || random.nextBoolean();
        Duration when = Duration.ofNanos(random.nextInt(500_000));
        int how = isStopped ? random.nextInt(3) : -1;
        AsyncResult<Integer, String> last = how == 0 ? chain.timeout(when, () -> "late", scheduler) : chain;
        if (how == 1) {
            last.completeOnTimeout(Result.err("late"), when.toNanos(), NANOSECONDS);
        } else if (how == 2) {
            CompletableFuture.delayedExecutor(when.toNanos(), NANOSECONDS, threads)
                    .execute(() -> last.cancel(true));
        }
        // Only on the queue's own threads: one that blocked a timer would hold up every other time-out.

        last.whenComplete((result, thrown) -> {
            if (Thread.currentThread().getName().equals(WORKER)) {
                callbacks.join();
            }
        });
        return new Drawn(last, model, isStopped);
    }

    private AsyncResult<Integer, String> submit(TaskQueue queue, int nanos, boolean hangs, int value) {
        Gauge gauge = gauges.computeIfAbsent(queue, same -> new Gauge());
        return queue.submit(
                nanos % 3,
                () -> {
                    // Not counted: a step that was running when its chain was stopped may yet start one.
                    if (!hangs) {
                        return gauge.during(nanos, Result.ok(value));
                    }
                    hanging.incrementAndGet();
                    try {
                        return forever();
                    } finally {
                        hanging.decrementAndGet();
                    }
                },
                () -> "full");
    }

    /** It polls: a callback that blocks also holds up the wake-up of a thread that waits, as in any future. */
    private static Result<Integer, String> outcomeOf(AsyncResult<Integer, String> chain) throws Exception {
        long start = System.nanoTime();
        while (!chain.isDone() && System.nanoTime() - start < TimeUnit.SECONDS.toNanos(60)) {
            LockSupport.parkNanos(100_000);
        }
        return chain.get(0, NANOSECONDS);
    }
}
