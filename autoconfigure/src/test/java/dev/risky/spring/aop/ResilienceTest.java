package dev.risky.spring.aop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.Ledger;
import io.github.resilience4j.circuitbreaker.annotation.CircuitBreaker;
import io.github.resilience4j.ratelimiter.annotation.RateLimiter;
import io.github.resilience4j.retry.annotation.Retry;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.springframework.retry.annotation.Backoff;
import org.springframework.retry.annotation.EnableRetry;
import org.springframework.retry.annotation.Retryable;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.transaction.annotation.Transactional;

class ResilienceTest {

    private static final Result<String, Failure> DOWN =
            Result.err(Failure.unavailable("down").withCode("down"));
    private static final Result<String, Failure> REFUSED = Result.err(Failure.conflict("no"));

    @Risky
    static class Guarded {
        @Retry(name = "r")
        @Transactional
        public Result<String, Failure> retried(Supplier<Result<String, Failure>> body) {
            return body.get();
        }

        @CircuitBreaker(name = "b")
        public Result<String, Failure> broken(Supplier<Result<String, Failure>> body) {
            return body.get();
        }

        @RateLimiter(name = "l")
        public Result<Void, Failure> limited() {
            return Result.ok();
        }
    }

    private static App withResilience4j() {
        return App.start(
                Ledger.Managed.class,
                Guarded.class,
                App.Metered.class,
                "test.with=resilience4j",
                "resilience4j.retry.configs.default.wait-duration=1ms",
                "resilience4j.retry.configs.default.result-predicate=dev.risky.spring.problem.FaultPredicate",
                "resilience4j.circuitbreaker.configs.default.record-result-predicate=dev.risky.spring.problem.FaultPredicate",
                "resilience4j.circuitbreaker.configs.default.sliding-window-size=2",
                "resilience4j.circuitbreaker.configs.default.failure-rate-threshold=100",
                "resilience4j.ratelimiter.configs.default.limit-for-period=1",
                "resilience4j.ratelimiter.configs.default.limit-refresh-period=1h",
                "resilience4j.ratelimiter.configs.default.timeout-duration=0");
    }

    @Test
    void resilience4jRetriesExceptionsAndFaults() {
        try (App app = withResilience4j()) {
            Guarded guarded = app.bean(Guarded.class);
            RetryChecks.assertRetriesInside(app, guarded::retried);

            Iterator<Result<String, Failure>> answers =
                    List.of(DOWN, DOWN, REFUSED).iterator();
            assertThat(guarded.retried(answers::next)).isEqualTo(REFUSED);
        }
    }

    @Test
    void onlyFaultsOpenABreaker() {
        try (App app = withResilience4j()) {
            Guarded guarded = app.bean(Guarded.class);
            for (int i = 0; i < 4; i++) {
                assertThat(guarded.broken(() -> Result.ok(REFUSED.orReturn()))).isEqualTo(REFUSED);
            }
            assertThat(List.of(guarded.broken(() -> DOWN), guarded.broken(() -> DOWN)))
                    .containsOnly(DOWN);
            assertThat(guarded.broken(() -> Result.ok("never")).unwrapErr().kind())
                    .isEqualTo(Failure.Kind.UNAVAILABLE);

            assertThat(guarded.limited().isOk()).isTrue();
            assertThat(guarded.limited().unwrapErr().kind()).isEqualTo(Failure.Kind.RATE_LIMITED);
        }
    }

    @EnableRetry
    static class SpringRetry {}

    static class Retried {
        @Risky
        @Retryable(backoff = @Backoff(delay = 1))
        @Transactional
        public Result<String, Failure> run(Supplier<Result<String, Failure>> body) {
            return body.get();
        }
    }

    @Test
    void springRetryRunsInside() {
        try (App app = App.start(Ledger.Managed.class, SpringRetry.class, Retried.class, App.Metered.class)) {
            RetryChecks.assertRetriesInside(app, app.bean(Retried.class)::run);
        }
    }

    @EnableAsync
    static class Asynchronous {}

    static class Background {
        @Async
        @Risky
        @Transactional
        public CompletableFuture<Result<String, Failure>> run(Ledger ledger) throws IOException {
            ledger.write("half");
            throw new IOException(Thread.currentThread().getName());
        }
    }

    @Test
    void anAsyncMethodIsConvertedAndRolledBackOnItsOwnThread() throws IOException {
        try (App app = App.start(Ledger.Managed.class, Asynchronous.class, Background.class, App.Metered.class)) {
            Ledger ledger = app.bean(Ledger.class);
            assertThat(app.bean(Background.class)
                            .run(ledger)
                            .join()
                            .unwrapErr()
                            .cause()
                            .orElseThrow())
                    .hasMessageStartingWith("task-");
            assertThat(ledger.stored()).isEmpty();
            assertThat(app.count("risky.calls")).isEqualTo(1);
        }
    }
}
