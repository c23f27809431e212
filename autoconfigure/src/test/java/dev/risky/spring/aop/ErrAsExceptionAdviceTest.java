package dev.risky.spring.aop;

import static java.util.Objects.requireNonNullElseGet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.ErrException;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.concurrent.AsyncResult;
import dev.risky.spring.App;
import dev.risky.spring.Ledger;
import io.github.resilience4j.circuitbreaker.CallNotPermittedException;
import io.github.resilience4j.circuitbreaker.annotation.CircuitBreaker;
import io.github.resilience4j.retry.annotation.Retry;
import io.micrometer.core.annotation.Counted;
import io.micrometer.core.annotation.Timed;
import io.micrometer.core.aop.MeterTag;
import io.micrometer.core.aop.MeterTagAnnotationHandler;
import io.micrometer.core.aop.TimedAspect;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.observation.annotation.Observed;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.retry.annotation.Backoff;
import org.springframework.retry.annotation.Recover;
import org.springframework.retry.annotation.Retryable;

class ErrAsExceptionAdviceTest {

    private static final Result<String, Failure> DOWN = Result.err(Failure.unavailable("down"));
    private static final Result<String, Failure> REFUSED = Result.err(Failure.conflict("no"));

    /** It has no annotation of Risky's. */
    static class Watched {
        @Observed(name = "ours.observed")
        @Timed("ours.timed")
        @Counted("ours.counted")
        public Result<String, Failure> ours(Result<String, Failure> result) {
            return Result.ok(result.orReturn());
        }

        @Observed(name = "later.observed")
        @Timed("later.timed")
        @Counted("later.counted")
        public CompletableFuture<Result<String, Failure>> later(CompletableFuture<Result<String, Failure>> result) {
            return result;
        }
    }

    private static App watched() {
        return App.start(Watched.class, "test.with=actuator", "management.observations.annotations.enabled=true");
    }

    /** The calls by their error, for each of the three annotations. */
    private static List<Map<String, Double>> seen(App app, String method) {
        return Stream.of("observed", "timed", "counted")
                .map(kind -> app.bean(MeterRegistry.class).find(method + "." + kind).meters().stream()
                        .collect(Collectors.toMap(
                                ErrAsExceptionAdviceTest::errorOf,
                                meter -> meter.measure().iterator().next().getValue())))
                .toList();
    }

    private static String errorOf(Meter meter) {
        return requireNonNullElseGet(
                meter.getId().getTag("exception"), () -> meter.getId().getTag("error"));
    }

    @Test
    void micrometersAnnotationsSeeAFaultButNoRefusal() {
        try (App app = watched()) {
            Watched watched = app.bean(Watched.class);
            for (Result<String, Failure> result : List.of(DOWN, REFUSED, Result.<String, Failure>ok("fine"))) {
                assertThat(watched.ours(result)).isEqualTo(result);
                CompletableFuture<Result<String, Failure>> source = new CompletableFuture<>();
                CompletableFuture<Result<String, Failure>> later = watched.later(source);
                source.complete(result);
                assertThat(later.join()).isSameAs(result);
            }

            assertThat(seen(app, "ours")).containsOnly(Map.of("ErrException", 1.0, "none", 2.0));
            assertThat(seen(app, "later"))
                    .allSatisfy(calls -> assertThat(calls).hasSize(2).containsEntry("none", 2.0));
        }
    }

    static class Tagged {
        @Bean
        static TimedAspect timedAspect(MeterRegistry meters) {
            TimedAspect aspect = new TimedAspect(meters);
            aspect.setMeterTagAnnotationHandler(new MeterTagAnnotationHandler(type -> null, type -> null));
            return aspect;
        }

        @Timed("now")
        @MeterTag("state")
        public Result<String, Failure> now(Result<String, Failure> result) {
            return result;
        }

        @Timed("later")
        @MeterTag("state")
        public AsyncResult<String, Failure> later(CompletableFuture<Result<String, Failure>> result) {
            return AsyncResult.of(result);
        }

        @Timed("optional")
        @MeterTag("state")
        public Optional<Result<String, Failure>> optional(Result<String, Failure> result) {
            return Optional.of(result);
        }

        @Timed("undeclared")
        @MeterTag("state")
        public <T> T undeclared(T value) {
            return value;
        }
    }

    @Test
    void aMeterTagShowsAnOksValueAndNothingOfAnErr() {
        try (App app = App.start(Tagged.class, App.Metered.class)) {
            Tagged tagged = app.bean(Tagged.class);
            for (Result<String, Failure> result : List.of(DOWN, REFUSED, Result.<String, Failure>ok("paid"))) {
                CompletableFuture<Result<String, Failure>> source = new CompletableFuture<>();
                AsyncResult<String, Failure> later = tagged.later(source);
                source.complete(result);
                assertThat(List.of(
                                tagged.now(result),
                                later.join(),
                                tagged.optional(result).orElseThrow(),
                                tagged.undeclared(result)))
                        .containsOnly(result);
            }
            Function<String, Stream<String>> tags = name -> app.bean(MeterRegistry.class).find(name).timers().stream()
                    .map(timer -> timer.getId().getTag("state"));
            assertThat(Stream.of("now", "undeclared").flatMap(tags)).containsOnly("", "paid");
            // Some versions of Micrometer tag by the future itself, as they do without Risky.
            assertThat(tags.apply("later"))
                    .isNotEmpty()
                    .allMatch(tag -> tag.matches("|paid|.*CompletableFuture@.*"))
                    .noneMatch(tag -> tag.contains("Failure["));
            assertThat(tags.apply("optional")).containsOnly("", "Optional[paid]");
        }
    }

    static class Rates {
        @CircuitBreaker(name = "ours", fallbackMethod = "copy")
        public Result<String, Failure> broken(Supplier<Result<String, Failure>> body) {
            return body.get();
        }

        @CircuitBreaker(name = "twin", fallbackMethod = "plainCopy")
        public String twin(Supplier<String> body) {
            return body.get();
        }

        Result<String, Failure> copy(Exception cause) {
            return Result.ok(plainCopy(cause));
        }

        String plainCopy(Exception cause) {
            return cause instanceof CallNotPermittedException ? "open" : "copy";
        }

        @Retry(name = "r")
        public CompletableFuture<Result<String, Failure>> later(Supplier<Result<String, Failure>> body) {
            return CompletableFuture.supplyAsync(body);
        }
    }

    private static App withResilience4j(Class<?> bean) {
        return App.start(
                Ledger.Managed.class,
                bean,
                App.Metered.class,
                "test.with=resilience4j",
                "resilience4j.retry.configs.default.wait-duration=1ms",
                "resilience4j.circuitbreaker.configs.default.minimum-number-of-calls=3");
    }

    @Test
    void resilience4jRetriesAFaultAndGivesTheLastOneBack() {
        try (App app = withResilience4j(ResilienceTest.Guarded.class)) {
            RetryChecks.assertRetriesFaults(app, app.bean(ResilienceTest.Guarded.class)::retried);
        }
    }

    @Test
    void aBreakerAndItsFallbackWorkAsForTheTwin() {
        try (App app = withResilience4j(Rates.class)) {
            Rates rates = app.bean(Rates.class);

            assertThat(Stream.generate(() -> rates.broken(() -> DOWN).unwrap()).limit(4))
                    .containsExactlyElementsOf(Stream.generate(() -> rates.twin(() -> {
                                throw new IllegalStateException();
                            }))
                            .limit(4)
                            .toList())
                    .containsExactly("copy", "copy", "copy", "open");

            Iterator<Result<String, Failure>> answers =
                    List.of(DOWN, DOWN, REFUSED).iterator();
            assertThat(rates.later(answers::next).join()).isSameAs(REFUSED);
        }
    }

    static class Recovered {
        @Retryable(backoff = @Backoff(delay = 1), retryFor = IOException.class)
        public Result<String, Failure> run(AtomicInteger tries) {
            return Result.err(Failure.unexpected(new IOException("try " + tries.incrementAndGet())));
        }

        @Recover
        Result<String, Failure> recover(ErrException last) {
            return Result.ok(last.getCause().getMessage());
        }
    }

    @Test
    void springRetryTriesAgainAndRecovers() {
        try (App app = App.start(
                Ledger.Managed.class,
                ResilienceTest.SpringRetry.class,
                ResilienceTest.Retried.class,
                Recovered.class,
                App.Metered.class)) {
            RetryChecks.assertRetriesFaults(app, app.bean(ResilienceTest.Retried.class)::run);
            assertThat(app.bean(Recovered.class).run(new AtomicInteger())).isEqualTo(Result.ok("try 3"));
        }
    }
}
