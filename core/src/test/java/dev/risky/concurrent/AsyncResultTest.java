package dev.risky.concurrent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.Failure;
import dev.risky.Parse;
import dev.risky.Result;
import java.io.IOException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AsyncResultTest extends Threads {
    @Test
    void operationsMeanWhatTheyDoOnAResult() {
        List<Object> seen = new ArrayList<>();
        assertThat(ok(2).tap(seen::add)
                        .filter(n -> n > 5, n -> "small")
                        .andThen(n -> ok(-1))
                        .tapErr(seen::add)
                        .mapErr(String::length)
                        .orElse(length -> err("x" + length))
                        .recover(String::length)
                        .orElse(error -> ok(-1))
                        .map(n -> n * 10)
                        .match(String::valueOf, error -> error)
                        .join())
                .isEqualTo("20");
        assertThat(seen).containsExactly(2, "small");
        assertThat(err("a").recover(String.class, String::length).join()).isEqualTo(Result.ok(1));
    }

    @Test
    void attemptConvertsExceptionsButNoErrorOrCancel() {
        IOException down = new IOException();
        CompletionStage<Integer> wrapped =
                CompletableFuture.<Integer>failedFuture(down).thenApply(n -> n);
        assertThat(AsyncResult.attempt(wrapped).join()).isEqualTo(Result.err(down));
        assertThat(AsyncResult.attempt(CompletableFuture.completedStage(null)).join())
                .isEqualTo(Result.ok());
        assertThatThrownBy(AsyncResult.attempt(CompletableFuture.failedFuture(new StackOverflowError()))::join)
                .hasCauseInstanceOf(StackOverflowError.class);
        assertThat(AsyncResult.attempt(CompletableFuture.failedFuture(new CancellationException())))
                .isCancelled();
    }

    @Test
    void whateverGoesWrongTheFutureEnds() {
        Executor refusing = task -> {
            throw new RejectedExecutionException();
        };
        assertThat(AsyncResult.supply(refusing, () -> Result.ok(1))).isCompletedExceptionally();
        assertThatThrownBy(AsyncResult.supply(pool, () -> null)::join).hasMessageContaining("Expected a Result");
        assertThat(AsyncResult.attempt(CompletableFuture.failedFuture(new IOException()), e -> null))
                .isCompletedExceptionally();
        scheduler.shutdown();
        assertThatThrownBy(blocked().timeout(Duration.ofDays(1), () -> "late", scheduler)::join)
                .hasCauseInstanceOf(RejectedExecutionException.class);
    }

    @Test
    void aCancelReachesTheWorkThroughAnyStage() {
        AsyncResult<Integer, String> first = blocked();
        first.andThen(n -> ok(n)).thenApply(result -> result).cancel(false);
        assertThat(first).isCancelled();

        AsyncResult<Integer, String> second = blocked();
        ok(1).andThen(n -> second).map(n -> n).cancel(true);
        assertThat(second).isCancelled();

        AsyncResult<Integer, String> shared = blocked();
        AsyncResult.of(shared.minimalCompletionStage()).cancel(true);
        assertThat(shared).isNotDone();
        shared.cancel(true);
    }

    @Test
    void aTimeOutCancelsTheWorkBeforeItAnswers() {
        AsyncResult<Integer, String> work = blocked();
        assertThat(work.map(n -> n)
                        .timeout(Duration.ofMillis(5), () -> "late", scheduler)
                        .join())
                .isEqualTo(Result.err("late"));
        assertThat(work).isCancelled();
    }

    @Test
    void anAnswerOrACancelTakesTheTimerAway() {
        CompletableFuture<Result<Integer, String>> source = new CompletableFuture<>();
        AsyncResult<Integer, String> timed = AsyncResult.<Integer, String>of(source)
                .timeout(ChronoUnit.FOREVER.getDuration(), () -> "late", scheduler);
        source.complete(Result.ok(1));
        blocked().timeout(Duration.ofDays(1), () -> "late", scheduler).cancel(true);
        assertThat(timed.join()).isEqualTo(Result.ok(1));
        assertThat(scheduler.getQueue()).isEmpty();
    }

    @Test
    void longChainsNeedNoStack() {
        for (boolean cancel : List.of(false, true)) {
            CompletableFuture<Result<Integer, String>> source = new CompletableFuture<>();
            AsyncResult<Integer, String> chain = AsyncResult.of(source);
            for (int i = 0; i < 25_000; i++) {
                chain = chain.map(n -> n + 1).andThen(n -> ok(n + 1));
            }
            if (cancel) {
                chain.cancel(true);
                assertThat(source).isCancelled();
            } else {
                source.complete(Result.ok(0));
                assertThat(chain.join()).isEqualTo(Result.ok(50_000));
            }
        }
    }

    private List<UnaryOperator<AsyncResult<Integer, String>>> operations() {
        return List.of(
                stage -> stage.map(n -> n),
                stage -> stage.andThen(Threads::ok),
                stage -> stage.filter(n -> false, String::valueOf).orElse(n -> ok(Integer.parseInt(n))),
                stage -> AsyncResult.of(stage.thenApply(result -> result)),
                stage -> AsyncResult.attempt(stage.match(n -> n, error -> 0), String::valueOf),
                stage -> stage.timeout(Duration.ofDays(1), () -> "late", scheduler),
                stage -> AsyncResult.of(stage.orTimeout(1, TimeUnit.DAYS)),
                stage -> AsyncResults.<Integer, String>all(List.of(stage)).map(all -> all.get(0)),
                stage -> AsyncResults.<Integer, Integer, String>traverse(List.of(0), 1, n -> stage)
                        .map(all -> all.get(0)),
                stage -> Retry.<String>when(error -> false).runAsync(scheduler, () -> stage));
    }

    private static long depth() {
        return StackWalker.getInstance().walk(Stream::count);
    }

    @Test
    void aChainOfAnyOperationEndsWithAConstantStack() {
        for (UnaryOperator<AsyncResult<Integer, String>> operation : operations()) {
            for (boolean cancels : List.of(false, true)) {
                CompletableFuture<Result<Integer, String>> source = new CompletableFuture<>();
                AsyncResult<Integer, String> chain = AsyncResult.of(source);
                for (int i = 0; i < 100_000; i++) {
                    chain = operation.apply(chain);
                }
                CompletableFuture<Long> depth = (cancels ? source : chain).handle((result, thrown) -> depth());

                assertThat(cancels ? chain.cancel(true) : source.complete(Result.ok(7)))
                        .isTrue();
                assertThat(depth.getNow(Long.MAX_VALUE) - depth()).isLessThan(1000);
                assertThat(cancels ? source.isCancelled() : chain.getNow(null).equals(Result.ok(7)))
                        .isTrue();
            }
        }
    }

    private AsyncResult<Integer, String> countFrom(int page, Executor executor) {
        return AsyncResult.<Integer, String>supply(executor, () -> Result.ok(page))
                .andThen(n -> n == 100_000 ? ok(ok(n).map(same -> same).join().unwrap()) : countFrom(n + 1, executor));
    }

    @Test
    void aLoopEndsWhetherItsStepsAnswerLaterOrAtOnce() {
        assertThat(countFrom(1, pool).join()).isEqualTo(Result.ok(100_000));
        assertThat(countFrom(1, Runnable::run).getNow(null)).isEqualTo(Result.ok(100_000));
    }

    private static AsyncResult<Integer, String> overflow(int n) {
        return n < 0 ? ok(n) : overflow(n + 1).map(same -> same);
    }

    @Test
    void aFailureComesAsFromAPlainFuture() {
        assertThatThrownBy(ok(0).andThen(AsyncResultTest::overflow)::join).hasCauseInstanceOf(StackOverflowError.class);

        CompletableFuture<Result<Integer, String>> failed = CompletableFuture.failedFuture(new IOException());
        AsyncResult<Integer, String> follower = AsyncResult.of(failed);
        assertThat(Stream.of(follower, follower.map(n -> n), ok(1).andThen(n -> failed))
                        .map(AsyncResultTest::failureOf))
                .containsExactly(
                        failureOf(failed),
                        failureOf(failed.thenApply(n -> n)),
                        failureOf(ok(1).thenCompose(n -> failed)));
    }

    private static String failureOf(CompletableFuture<?> future) {
        return future.handle((value, thrown) -> thrown.toString()).join();
    }

    @Test
    void inheritedMethodsKeepTheirContractAndTheirTimeOutsStopTheWork() {
        AsyncResult<Integer, String> shared = blocked();
        shared.copy().cancel(true);
        assertThat(shared).isNotDone();

        assertThat(shared.orTimeout(1, TimeUnit.MILLISECONDS)).isSameAs(shared);
        assertThatThrownBy(shared::join).hasCauseInstanceOf(TimeoutException.class);
        assertThat(blocked()
                        .thenApply(Result::unwrap)
                        .completeOnTimeout(5, 1, TimeUnit.MILLISECONDS)
                        .join())
                .isEqualTo(5);
    }

    @Test
    void racingTimeOutsAlwaysAnswer() {
        Random random = new Random(64);
        for (int i = 0; i < 2000; i++) {
            int work = random.nextInt(200_000);
            boolean hangs = random.nextInt(4) == 0;
            Result<Integer, String> result = AsyncResult.<Integer, String>supply(
                            pool, () -> new Gauge().during(work, Result.ok(1)))
                    .andThen(n -> hangs ? AsyncResult.supply(pool, Threads::forever) : ok(n))
                    .timeout(Duration.ofNanos(random.nextInt(300_000)), () -> "late", scheduler)
                    .join();
            assertThat(result).isIn(Result.err("late"), hangs ? Result.err("late") : Result.ok(1));
        }
    }

    @Test
    void theManualsExamples() {
        AsyncResult<Integer, Failure> price = AsyncResult.<Integer, Failure>supply(pool, () -> quote("A-17"))
                .timeout(Duration.ofSeconds(20), () -> Failure.timeout("No quote"), scheduler)
                .map(cents -> cents * 2);

        CompletableFuture<List<Result<Integer, Failure>>> quotes =
                AsyncResults.map(List.of("A-17", "B-02"), 4, sku -> AsyncResult.supply(pool, () -> quote(sku)));

        TaskQueue queue = new TaskQueue(pool, 4, 100);
        AsyncResult<Integer, Failure> urgent = queue.submit(9, () -> quote("A-17"), () -> Failure.unavailable("Busy"));

        Retry<Failure> retry = Retry.<Failure>when(failure -> failure.status() >= 500)
                .tries(5)
                .backOff(Duration.ofMillis(50), Duration.ofSeconds(2))
                .deadline(Duration.ofSeconds(10));
        Result<Integer, Failure> now = retry.run(() -> quote("A-17"));
        AsyncResult<Integer, Failure> later =
                retry.runAsync(scheduler, () -> AsyncResult.<Integer, Failure>supply(pool, () -> quote("A-17")));

        assertThat(price.join()).isEqualTo(Result.ok(34));
        assertThat(quotes.join()).containsExactly(Result.ok(17), Result.ok(2));
        assertThat(List.of(urgent.join(), now, later.join())).containsOnly(Result.ok(17));
    }

    private static Result<Integer, Failure> quote(String sku) {
        return Parse.toInt(sku.substring(2));
    }
}
