package dev.risky.concurrent;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.risky.EarlyReturn;
import dev.risky.Failure;
import dev.risky.Result;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tries again after an Err, and gives the last result. An exception is not retried. It is immutable: keep it in a
 * constant.
 *
 * <pre>{@code
 * Retry<Failure> retry = Retry.<Failure>when(failure -> failure.status() >= 500).tries(4);
 * Iterator<Result<Integer, Failure>> answers =
 *         List.<Result<Integer, Failure>>of(Result.err(Failure.unavailable("Down")), Result.ok(42)).iterator();
 * retry.run(answers::next); // Ok[value=42]
 * }</pre>
 *
 * <p>An {@code orReturn()} in a try is that try's Err, if its error is an {@code E} and that is not {@code Object}.
 *
 * <p>It waits at least as long as a {@link Failure#retryAfter()} asks. Set a {@link #deadline} where that comes from
 * another service.
 *
 * <p>An {@code orReturn()} in a try is that try's Err if this Retry's test takes its type, so choose the narrowest
 * type. A Retry does not look into a {@code @From} variant. An interrupt ends {@code run} and keeps its flag, and a
 * cancel ends {@code runAsync}.
 *
 * @param <E> the type of the error
 */
public final class Retry<E> {
    private final Predicate<? super E> worthRetrying;
    private final int tries;
    private final long firstWait;
    private final long longestWait;
    private final double jitter;
    private final long deadline;
    private final Time time;

    private Retry(
            Predicate<? super E> worthRetrying,
            int tries,
            long firstWait,
            long longestWait,
            double jitter,
            long deadline,
            Time time) {
        this.worthRetrying = requireNonNull(worthRetrying, "worthRetrying");
        this.tries = tries;
        this.firstWait = firstWait;
        this.longestWait = longestWait;
        this.jitter = jitter;
        this.deadline = deadline;
        this.time = time;
    }

    /** Retries the errors that pass the test: 3 tries, waits from 100 ms up to 10 s, a jitter of 0.5, no deadline. */
    public static <E> Retry<E> when(Predicate<? super E> worthRetrying) {
        return new Retry<>(
                worthRetrying, 3, MILLISECONDS.toNanos(100), SECONDS.toNanos(10), 0.5, Long.MAX_VALUE, new Time());
    }

    /** A copy with this many tries, the first included. */
    public Retry<E> tries(int tries) {
        require(tries >= 1, "Tries must be 1 or more, but is " + tries);
        return new Retry<>(worthRetrying, tries, firstWait, longestWait, jitter, deadline, time);
    }

    /** A copy whose wait starts at {@code first} and doubles up to {@code longest}. */
    public Retry<E> backOff(Duration first, Duration longest) {
        require(
                !first.isNegative() && longest.compareTo(first) >= 0,
                "A back-off needs 0 <= first <= longest, but got " + first + " and " + longest);
        return new Retry<>(
                worthRetrying, tries, NANOSECONDS.convert(first), NANOSECONDS.convert(longest), jitter, deadline, time);
    }

    /** A copy that shortens each wait by a random part of it, up to this fraction, so that callers spread out. */
    public Retry<E> jitter(double fraction) {
        require(fraction >= 0 && fraction <= 1, "Jitter must be from 0 to 1, but is " + fraction);
        return new Retry<>(worthRetrying, tries, firstWait, longestWait, fraction, deadline, time);
    }

    /** A copy that gives up at once where the next try would start later than this after the first. */
    public Retry<E> deadline(Duration limit) {
        require(!limit.isNegative(), "A deadline must be zero or more, but is " + limit);
        return new Retry<>(worthRetrying, tries, firstWait, longestWait, jitter, NANOSECONDS.convert(limit), time);
    }

    Retry<E> on(Time time) {
        return new Retry<>(worthRetrying, tries, firstWait, longestWait, jitter, deadline, time);
    }

    /** Tries on this thread. An interrupt ends it with the last Err, and the thread keeps its flag. */
    public <T extends @Nullable Object, F extends E> Result<T, F> run(Supplier<? extends Result<T, F>> attempt) {
        long start = time.nanos();
        for (int made = 1; ; made++) {
            Tried<T, F> tried;
            try {
                tried = returned(requireNonNull(attempt.get(), "A try gave null. Use Result.ok or Result.err."));
            } catch (EarlyReturn early) {
                tried = this.<T, F>leftBy(early).orElseThrow(() -> early);
            }
            Result<T, F> result = tried.result();
            OptionalLong pause = pauseAfter(tried, made, start);
            if (pause.isEmpty() || Thread.currentThread().isInterrupted()) {
                return result;
            }
            try {
                time.sleep(pause.getAsLong());
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
                return result;
            }
            if (isLate(start)) {
                return result;
            }
        }
    }

    /** Starts the first try on this thread, and later ones on the scheduler. A cancel ends the try or the wait. */
    public <T extends @Nullable Object, F extends E> AsyncResult<T, F> runAsync(
            ScheduledExecutorService scheduler, Supplier<? extends CompletionStage<? extends Result<T, F>>> attempt) {
        Tries<T, F> all = new Tries<>(scheduler, attempt);
        all.make(1);
        return all.outcome;
    }

    /** The nanoseconds to wait, or empty if this result is the last. */
    private OptionalLong pauseAfter(Tried<?, ?> tried, int made, long start) {
        if (made >= tries || !tried.isWorthRetrying().getAsBoolean()) {
            return OptionalLong.empty();
        }
        double backOff = Math.min((double) longestWait, Math.scalb((double) firstWait, made - 1));
        long asked = tried.result().unwrapErr() instanceof Failure failure
                ? NANOSECONDS.convert(failure.retryAfter().orElse(Duration.ZERO))
                : 0;
        long pause = Math.max(asked, (long) (backOff * (1 - jitter * time.random())));
        return pause > deadline - (time.nanos() - start) ? OptionalLong.empty() : OptionalLong.of(pause);
    }

    private boolean isLate(long start) {
        return time.nanos() - start > deadline;
    }

    /** The outcome of one try. The application's test is asked about it at most once. */
    private record Tried<T extends @Nullable Object, F>(Result<T, F> result, BooleanSupplier isWorthRetrying) {}

    private <T extends @Nullable Object, F extends E> Tried<T, F> returned(Result<T, F> result) {
        return new Tried<>(result, () -> result.isErrAnd(worthRetrying));
    }

    /** Empty unless this is an early return of the retry's error type. Only the test knows that type, by the cast that it begins with. */
    @SuppressWarnings("unchecked")
    private <T extends @Nullable Object, F> Optional<Tried<T, F>> leftBy(@Nullable Throwable thrown) {
        if (!(thrown instanceof EarlyReturn early) || early.isScoped() || early.getSuppressed().length > 0) {
            return Optional.empty();
        }
        try {
            boolean isWorthRetrying = worthRetrying.test((E) early.error());
            return Optional.of(new Tried<>((Result<T, F>) early.err(), () -> isWorthRetrying));
        } catch (ClassCastException ofAnotherType) {
            return Optional.empty();
        }
    }

    private static void require(boolean holds, String fault) {
        if (!holds) {
            throw new IllegalArgumentException(fault + ".");
        }
    }

    private final class Tries<T extends @Nullable Object, F extends E> {
        final AsyncResult<T, F> outcome = new AsyncResult<>();
        private final long start = time.nanos();
        private final ScheduledExecutorService scheduler;
        private final Supplier<? extends CompletionStage<? extends Result<T, F>>> attempt;

        Tries(ScheduledExecutorService scheduler, Supplier<? extends CompletionStage<? extends Result<T, F>>> attempt) {
            this.scheduler = scheduler;
            this.attempt = attempt;
        }

        void make(int number) {
            CompletableFuture<Result<T, F>> made;
            try {
                made = AsyncResult.of(attempt.get());
            } catch (Throwable thrown) {
                made = CompletableFuture.failedFuture(thrown);
            }
            outcome.await(made, (result, thrown) -> {
                Tried<T, F> tried = thrown == null
                        ? returned(result)
                        : Retry.this.<T, F>leftBy(thrown).orElse(null);
                if (tried == null) {
                    outcome.completeExceptionally(thrown);
                } else {
                    pauseAfter(tried, number, start)
                            .ifPresentOrElse(
                                    pause -> makeLater(number + 1, pause, tried.result()),
                                    () -> outcome.complete(tried.result()));
                }
            });
        }

        /** The timer itself is not awaited: it may fire, and start the next try, before it is even returned. */
        private void makeLater(int number, long pause, Result<T, F> last) {
            CompletableFuture<Boolean> due = new CompletableFuture<>();
            outcome.await(due, (arrived, cancelled) -> {
                if (isLate(start)) {
                    outcome.complete(last);
                } else {
                    make(number);
                }
            });
            Future<?> timer = scheduler.schedule(() -> due.complete(true), pause, NANOSECONDS);
            Stage.whenDone(due, (arrived, cancelled) -> timer.cancel(false));
        }
    }
}
