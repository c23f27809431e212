package dev.risky.concurrent;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.Result;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TaskQueueTest extends Threads {
    private final Deque<Runnable> handedOver = new ArrayDeque<>();
    private final List<String> ran = new ArrayList<>();

    private AsyncResult<Boolean, String> submit(TaskQueue queue, int priority, String name) {
        return queue.submit(priority, () -> Result.ok(ran.add(name)), () -> "full");
    }

    @Test
    void theMostUrgentGoesFirstAndEqualOnesInOrder() {
        TaskQueue queue = new TaskQueue(handedOver::add, 1, 4);
        List<AsyncResult<Boolean, String>> accepted = List.of(
                submit(queue, 0, "running"),
                submit(queue, Integer.MIN_VALUE, "last"),
                submit(queue, 5, "a"),
                submit(queue, 5, "cancelled"),
                submit(queue, 5, "b"));
        assertThat(submit(queue, 9, "refused").join()).isEqualTo(Result.err("full"));
        accepted.get(3).cancel(true);
        AsyncResult<Boolean, String> inFreedPlace = submit(queue, Integer.MAX_VALUE, "urgent");

        while (!handedOver.isEmpty()) {
            handedOver.remove().run();
        }

        assertThat(ran).containsExactly("running", "urgent", "a", "b", "last");
        assertThat(inFreedPlace.join()).isEqualTo(Result.ok(true));
    }

    @Test
    void aRefusalByTheExecutorGivesThePermitBack() {
        AtomicBoolean refuse = new AtomicBoolean(true);
        TaskQueue queue = new TaskQueue(
                task -> {
                    if (refuse.getAndSet(false)) {
                        throw new RejectedExecutionException();
                    }
                    task.run();
                },
                1,
                0);
        assertThat(submit(queue, 0, "a")).isCompletedExceptionally();
        assertThat(submit(queue, 0, "b").join()).isEqualTo(Result.ok(true));
    }

    @Test
    void anExecutorThatThrowsAnythingLosesNoSlot() {
        AtomicInteger calls = new AtomicInteger();
        TaskQueue queue = new TaskQueue(
                task -> {
                    if (calls.incrementAndGet() == 1) {
                        throw new OutOfMemoryError("no thread");
                    }
                    task.run();
                },
                1,
                0);

        assertThatThrownBy(submit(queue, 0, "a")::join).hasCauseInstanceOf(OutOfMemoryError.class);
        assertThat(submit(queue, 0, "b").join()).isEqualTo(Result.ok(true));
    }

    @Test
    void aCallbackMayWaitForTheNextTask() {
        for (boolean cancels : List.of(false, true)) {
            TaskQueue queue = new TaskQueue(pool, 1, 1);
            CompletableFuture<Result<Integer, String>> gate = new CompletableFuture<>();
            AsyncResult<Integer, String> first = queue.submit(0, gate::get, () -> "full");
            AsyncResult<Integer, String> second = queue.submit(0, () -> Result.ok(2), () -> "full");
            CompletableFuture<Integer> seen =
                    first.handle((result, thrown) -> second.join().unwrap());

            assertThat(cancels ? first.cancel(true) : gate.complete(Result.ok(1)))
                    .isTrue();
            assertThat(seen.join()).isEqualTo(2);
        }
    }

    @Test
    void theCallbackOfARefusedTaskHoldsUpNoOther() throws Exception {
        CompletableFuture<Boolean> asked = new CompletableFuture<>();
        CompletableFuture<Boolean> othersWait = new CompletableFuture<>();
        TaskQueue queue = new TaskQueue(
                task -> {
                    asked.complete(true);
                    othersWait.join();
                    throw new RejectedExecutionException();
                },
                1,
                2);
        Future<Boolean> firstIsRefused =
                pool.submit(() -> submit(queue, 0, "first").isCompletedExceptionally());
        asked.join();
        CompletableFuture<Boolean> release = new CompletableFuture<>();
        CompletableFuture<Boolean> blocks = submit(queue, 0, "second").handle((result, thrown) -> release.join());
        AsyncResult<Boolean, String> third = submit(queue, 0, "third");

        othersWait.complete(true);

        try {
            assertThat(firstIsRefused.get(30, SECONDS)).isTrue();
            assertThatThrownBy(() -> third.get(30, SECONDS)).hasCauseInstanceOf(RejectedExecutionException.class);
        } finally {
            release.complete(true);
        }
        assertThat(blocks.join()).isTrue();
    }

    @Test
    void anExecutorWithNoOtherThreadNeedsNoStack() {
        for (boolean refuses : List.of(false, true)) {
            AtomicBoolean isFirst = new AtomicBoolean(true);
            TaskQueue queue = new TaskQueue(
                    task -> {
                        if (isFirst.getAndSet(false)) {
                            handedOver.add(task);
                        } else if (refuses) {
                            throw new RejectedExecutionException();
                        } else {
                            task.run();
                        }
                    },
                    1,
                    10_000);
            List<AsyncResult<Boolean, String>> all =
                    Stream.generate(() -> submit(queue, 0, "")).limit(10_000).toList();
            handedOver.remove().run();

            assertThat(all.stream().map(AsyncResult::join).distinct()).containsExactly(Result.ok(true));
        }
    }

    @Test
    void aShutdownEndsTheTasksThatWait() {
        TaskQueue queue = new TaskQueue(pool, 1, 1);
        AsyncResult<Integer, String> running = queue.submit(0, Threads::forever, () -> "full");
        AsyncResult<Integer, String> waiting = queue.submit(0, Threads::forever, () -> "full");
        pool.shutdownNow();
        assertThatThrownBy(running::join).hasCauseInstanceOf(InterruptedException.class);
        assertThatThrownBy(waiting::join).hasCauseInstanceOf(RejectedExecutionException.class);
    }

    @Test
    void underStressNoPermitLeaksAndNoInterruptStrays() throws Exception {
        TaskQueue queue = new TaskQueue(pool, 3, 20);
        Gauge gauge = new Gauge();
        List<Callable<Integer>> callers = IntStream.range(0, 3)
                .<Callable<Integer>>mapToObj(seed -> () -> {
                    Random random = new Random(seed);
                    for (int i = 0; i < 1500; i++) {
                        int kind = random.nextInt(4);
                        int nanos = random.nextInt(50_000);
                        AsyncResult<Boolean, String> task = queue.submit(
                                random.nextInt(3),
                                () -> {
                                    gauge.during(nanos, kind);
                                    if (kind == 0) {
                                        throw new IOException();
                                    }
                                    return Result.ok(Thread.currentThread().isInterrupted());
                                },
                                () -> "full");
                        if (kind == 1) {
                            LockSupport.parkNanos(random.nextInt(50_000));
                            task.cancel(true);
                        } else if (kind == 2) {
                            assertThat(task.join()).isIn(Result.ok(false), Result.err("full"));
                        }
                    }
                    return seed;
                })
                .toList();
        for (Future<Integer> caller : pool.invokeAll(callers)) {
            caller.get();
        }

        CyclicBarrier allThreeRun = new CyclicBarrier(3);
        AsyncResult<List<Integer>, String> together = AsyncResults.traverse(
                List.of(1, 2, 3),
                3,
                n -> Retry.<String>when(full -> true)
                        .tries(20)
                        .runAsync(
                                scheduler,
                                () -> queue.<Integer, String>submit(
                                        0, () -> Result.ok(allThreeRun.await(30, SECONDS)), () -> "full")));
        assertThat(together.join().unwrap()).containsExactlyInAnyOrder(0, 1, 2);
        assertThat(gauge.peak).hasValueBetween(1, 3);
    }

    @Test
    void aTaskThatTheExecutorDropsFreesItsSlotWhenItIsCancelled() {
        AtomicBoolean drops = new AtomicBoolean(true);
        TaskQueue lossy = new TaskQueue(
                task -> {
                    if (!drops.getAndSet(false)) {
                        task.run();
                    }
                },
                1,
                1);
        AsyncResult<String, String> dropped = lossy.submit(0, () -> Result.ok("dropped"), () -> "full");
        AsyncResult<String, String> waiting = lossy.submit(0, () -> Result.ok("next"), () -> "full");

        dropped.cancel(true);

        assertThat(waiting.join()).isEqualTo(Result.ok("next"));
    }
}
