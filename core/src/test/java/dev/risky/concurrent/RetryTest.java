package dev.risky.concurrent;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.EarlyReturn;
import dev.risky.Failure;
import dev.risky.Result;
import java.io.IOException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class RetryTest extends Threads {
    private static final Failure DOWN = Failure.unavailable("Down");
    private static final Retry<Failure> FAULTS =
            Retry.<Failure>when(failure -> failure.status() >= 500).jitter(0);

    private static final class FakeTime extends Time {
        final List<Long> waits = new CopyOnWriteArrayList<>();
        private final Random random = new Random(67);

        @Override
        long nanos() {
            // Starts just below an overflow, as System.nanoTime() may.
            return Long.MAX_VALUE
                    - 5
                    + MILLISECONDS.toNanos(
                            waits.stream().mapToLong(millis -> millis).sum());
        }

        @Override
        void sleep(long nanos) {
            waits.add(NANOSECONDS.toMillis(nanos));
        }

        @Override
        double random() {
            return random.nextDouble();
        }
    }

    /** The waits in milliseconds, which must be the same blocking and async. The last answer repeats. */
    private static List<Long> waits(Retry<Failure> retry, List<Result<Integer, Failure>> answers) {
        FakeTime blocking = new FakeTime();
        FakeTime async = new FakeTime();
        Function<FakeTime, Result<Integer, Failure>> answer =
                time -> answers.get(Math.min(time.waits.size(), answers.size() - 1));
        ScheduledExecutorService instant = new ScheduledThreadPoolExecutor(1) {
            @Override
            public <V> ScheduledFuture<V> schedule(Callable<V> task, long delay, TimeUnit unit) {
                async.sleep(unit.toNanos(delay));
                return super.schedule(task, 0, unit);
            }
        };
        assertThat(retry.on(blocking).run(() -> answer.apply(blocking)))
                .isEqualTo(retry.on(async)
                        .runAsync(instant, () -> CompletableFuture.completedFuture(answer.apply(async)))
                        .join())
                .isEqualTo(answer.apply(blocking));
        instant.shutdown();
        assertThat(async.waits).isEqualTo(blocking.waits);
        return blocking.waits;
    }

    @Test
    void theWaitDoublesUpToTheLongest() {
        Retry<Failure> retry = FAULTS.tries(100).backOff(Duration.ofMillis(10), Duration.ofMillis(50));
        assertThat(waits(retry, List.of(Result.err(DOWN))))
                .hasSize(99)
                .startsWith(10L, 20L, 40L, 50L)
                .endsWith(50L);
    }

    @Test
    void anOkOrAnotherErrorEndsIt() {
        assertThat(waits(FAULTS, List.of(Result.err(DOWN), Result.ok(1)))).containsExactly(100L);
        assertThat(waits(FAULTS, List.of(Result.err(Failure.notFound("No"))))).isEmpty();
    }

    @Test
    void jitterSpreadsTheWaits() {
        Retry<Failure> retry = FAULTS.tries(200)
                .backOff(Duration.ofSeconds(1), Duration.ofSeconds(1))
                .jitter(0.25);
        assertThat(waits(retry, List.of(Result.err(DOWN))))
                .allMatch(millis -> millis >= 750 && millis <= 1000)
                .anyMatch(millis -> millis < 780)
                .anyMatch(millis -> millis > 970);
    }

    @Test
    void retryAfterIsHonouredWithinTheDeadline() {
        Retry<Failure> retry = FAULTS.tries(99).deadline(Duration.ofSeconds(61));
        assertThat(waits(retry, List.of(Result.err(DOWN.withRetryAfter(Duration.ofSeconds(60))), Result.err(DOWN))))
                .containsExactly(60_000L, 200L, 400L);
        assertThat(waits(retry, List.of(Result.err(DOWN.withRetryAfter(ChronoUnit.FOREVER.getDuration())))))
                .isEmpty();
    }

    @Test
    void noTryStartsAfterTheDeadlineHoweverLateTheWakeUp() {
        Time late = new Time() {
            private final AtomicLong now = new AtomicLong();

            @Override
            long nanos() {
                return now.get();
            }

            @Override
            void sleep(long nanos) {
                now.addAndGet(Duration.ofDays(1).toNanos());
            }
        };
        ScheduledExecutorService busy = new ScheduledThreadPoolExecutor(1) {
            @Override
            public <V> ScheduledFuture<V> schedule(Callable<V> task, long delay, TimeUnit unit) {
                Result.attempt(() -> {
                            late.sleep(delay);
                            return true;
                        })
                        .unwrap();
                return super.schedule(task, 0, unit);
            }
        };
        Retry<Failure> retry = FAULTS.deadline(Duration.ofHours(1)).on(late);
        AtomicInteger tries = new AtomicInteger();
        Supplier<Result<Integer, Failure>> attempt =
                () -> tries.incrementAndGet() > 2 ? Result.ok(1) : Result.err(DOWN);

        assertThat(retry.run(attempt)).isEqualTo(Result.err(DOWN));
        assertThat(retry.runAsync(busy, () -> AsyncResult.<Integer, Failure>of(attempt.get()))
                        .join())
                .isEqualTo(Result.err(DOWN));
        assertThat(tries).hasValue(2);
        busy.shutdown();
    }

    @Test
    @SuppressWarnings("risky:astray")
    void anEarlyReturnIsTheErrOfItsTryWhereItCanBeOne() {
        Retry<Failure> retry = FAULTS.backOff(Duration.ZERO, Duration.ZERO);
        AtomicInteger tries = new AtomicInteger();
        Supplier<Result<Integer, Failure>> attempt = () -> Result.ok(
                tries.incrementAndGet() + Result.<Integer, Failure>err(DOWN).orReturn());

        assertThat(retry.run(attempt)).isEqualTo(Result.err(DOWN));
        assertThat(retry.runAsync(scheduler, () -> AsyncResult.<Integer, Failure>of(attempt.get()))
                        .join())
                .isEqualTo(Result.err(DOWN));
        assertThat(retry.runAsync(scheduler, () -> AsyncResult.<Integer, Failure>supply(pool, attempt::get))
                        .join())
                .isEqualTo(Result.err(DOWN));
        assertThat(tries).hasValue(9);

        assertThatThrownBy(() -> Retry.<String>when(error -> true)
                        .run(() -> Result.<Integer, String>ok(attempt.get().unwrap())))
                .isInstanceOf(EarlyReturn.class);
        assertThat(tries).hasValue(10);
    }

    @Test
    void theTestIsAskedOnceForEachEarlyReturnAndOnlyAboutItsError() {
        List<Object> asked = new ArrayList<>();
        Retry<Object> retry = Retry.when(asked::add).tries(2).backOff(Duration.ZERO, Duration.ZERO);

        assertThat(retry.run(() -> Result.<Integer, Failure>ok(
                        Result.<Integer, Failure>err(DOWN).orReturn())))
                .isEqualTo(Result.err(DOWN));
        assertThat(asked).containsExactly(DOWN, DOWN);
    }

    @Test
    void anInterruptEndsTheWaitAndKeepsItsFlag() {
        Thread caller = Thread.currentThread();
        Result<Integer, Failure> result = FAULTS.backOff(Duration.ofDays(1), Duration.ofDays(1))
                .run(() -> {
                    CompletableFuture.delayedExecutor(20, MILLISECONDS, pool).execute(caller::interrupt);
                    return Result.<Integer, Failure>err(DOWN);
                });
        assertThat(Thread.interrupted()).isTrue();
        assertThat(result).isEqualTo(Result.err(DOWN));
    }

    @Test
    void aCancelEndsTheWaitOrTheTry() {
        Retry<String> patient = Retry.<String>when(error -> true).backOff(Duration.ofDays(1), Duration.ofDays(1));
        patient.runAsync(scheduler, () -> err("no")).cancel(true);
        assertThat(scheduler.getQueue()).isEmpty();

        Random random = new Random(68);
        for (int i = 0; i < 1000; i++) {
            AtomicInteger tries = new AtomicInteger();
            AsyncResult<Integer, String> racing = patient.backOff(Duration.ZERO, Duration.ZERO)
                    .runAsync(
                            scheduler,
                            () -> tries.incrementAndGet() < 3
                                    ? err("no")
                                    : AsyncResult.<Integer, String>supply(pool, Threads::forever));
            LockSupport.parkNanos(random.nextInt(100_000));
            assertThat(racing.cancel(true)).isTrue();
        }
    }

    @Test
    void anExceptionIsNotRetriedAndBadSettingsAreRefused() {
        assertThat(FAULTS.runAsync(
                        scheduler, () -> CompletableFuture.<Result<Integer, Failure>>failedFuture(new IOException())))
                .isCompletedExceptionally();
        assertThatThrownBy(() -> FAULTS.tries(0)).hasMessageContaining("1 or more");
        assertThatThrownBy(() -> FAULTS.jitter(Double.NaN)).hasMessageContaining("from 0 to 1");
        assertThatThrownBy(() -> FAULTS.backOff(Duration.ofDays(1), Duration.ZERO))
                .hasMessageContaining("first <= longest");
    }
}
