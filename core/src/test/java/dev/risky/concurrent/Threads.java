package dev.risky.concurrent;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Result;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/** Executors for a test, which fails if any work outlives it. */
@Timeout(120)
abstract class Threads {
    final ThreadPoolExecutor pool = (ThreadPoolExecutor) Executors.newFixedThreadPool(8);
    final ScheduledThreadPoolExecutor scheduler = new ScheduledThreadPoolExecutor(1);

    Threads() {
        scheduler.setRemoveOnCancelPolicy(true);
    }

    @AfterEach
    void nothingIsLeftRunning() throws InterruptedException {
        pool.shutdown();
        scheduler.shutdown();
        assertThat(pool.awaitTermination(30, SECONDS)).as("all work has ended").isTrue();
        assertThat(scheduler.awaitTermination(30, SECONDS))
                .as("no timer is left")
                .isTrue();
    }

    /** Work that only an interrupt ends. */
    static Result<Integer, String> forever() throws InterruptedException {
        new CountDownLatch(1).await();
        return Result.ok(0);
    }

    /** Returns once that work is running. */
    AsyncResult<Integer, String> blocked() {
        CompletableFuture<Boolean> running = new CompletableFuture<>();
        AsyncResult<Integer, String> work = AsyncResult.supply(pool, () -> {
            running.complete(true);
            return forever();
        });
        running.join();
        return work;
    }

    static AsyncResult<Integer, String> ok(int value) {
        return AsyncResult.of(Result.ok(value));
    }

    static AsyncResult<Integer, String> err(String error) {
        return AsyncResult.of(Result.err(error));
    }

    /** Counts how many tasks run at once. */
    static final class Gauge {
        private final AtomicInteger now = new AtomicInteger();
        final AtomicInteger peak = new AtomicInteger();

        <T> T during(long nanos, T value) {
            peak.accumulateAndGet(now.incrementAndGet(), Math::max);
            LockSupport.parkNanos(nanos);
            now.decrementAndGet();
            return value;
        }
    }
}
