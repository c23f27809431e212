package dev.risky.spring.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.ShopError;
import dev.risky.spring.web.ResultConverter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MockClock;
import io.micrometer.core.instrument.simple.SimpleConfig;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.stereotype.Component;

@ExtendWith(OutputCaptureExtension.class)
class AlertableMetersTest {

    @Risky
    static class Work {
        Result<String, ShopError> run(Runnable body) {
            body.run();
            return Result.ok("");
        }

        Result<String, Failure> run(String code) {
            return Result.err(Failure.conflict("No").withCode(code));
        }
    }

    static class Elsewhere {
        @Risky
        @Component("otherWork")
        static class Work {
            Result<String, ShopError> run() {
                return Result.ok("");
            }
        }
    }

    static class Stopwatch {
        @Bean
        SimpleMeterRegistry registry() {
            return new SimpleMeterRegistry(SimpleConfig.DEFAULT, new MockClock());
        }
    }

    @Test
    void everyForeseeableSeriesStartsAtZeroEvenWhenBeansAreLazy() {
        try (App app = App.start(Elsewhere.Work.class, App.Metered.class, "spring.main.lazy-initialization=true")) {
            assertThat(app.bean(MeterRegistry.class).find("risky.calls").counters())
                    .allMatch(counter -> counter.count() == 0)
                    .extracting(counter -> Stream.of("outcome", "error", "fault")
                            .map(counter.getId()::getTag)
                            .collect(Collectors.joining(" ")))
                    .containsExactlyInAnyOrder(
                            "ok none false",
                            "thrown none true",
                            "err out-of-stock false",
                            "err disk-down true",
                            "err no-such-file false",
                            "err bad-number false",
                            "err who false");
            assertThat(app.bean(MeterRegistry.class)
                            .find("risky.calls.duration")
                            .timers())
                    .isEmpty();
        }
    }

    @Test
    void aHundredThousandCodesAndAddressesLeaveTheSeriesBounded(CapturedOutput output) {
        try (App app = App.serve(Work.class, App.Metered.class)) {
            MeterRegistry registry = app.bean(MeterRegistry.class);
            int foreseen = registry.getMeters().size();
            Work work = app.bean(Work.class);
            ResultConverter converter = app.bean(ResultConverter.class);
            MockHttpServletRequest request = new MockHttpServletRequest();
            for (int i = 0; i < 100_000; i++) {
                request.setRequestURI("/address/" + i);
                converter.toErrorResponse(work.run("code-" + i).unwrapErr(), request);
            }
            assertThat(registry.getMeters()).hasSize(foreseen + 2 * 101);
            assertThat(app.count("risky.calls", "error", "other")).isEqualTo(99_900);
            assertThat(app.count("risky.problems", "code", "other")).isEqualTo(99_900);
            assertThat(output)
                    .containsOnlyOnce("'error' of risky.calls has reached 100")
                    .containsOnlyOnce("'code' of risky.problems has reached 100");

            assertThat(work.run("conflict").isErr()).isTrue();
            assertThat(app.count("risky.calls", "error", "conflict")).isEqualTo(1);
        }
    }

    @Test
    void overloadsShareTheirSeries() {
        try (App app = App.start(Work.class, App.Metered.class)) {
            app.bean(Work.class).run(() -> {}).unwrap();
            app.bean(Work.class).run("conflict").unwrapErr();
            assertThat(app.count("risky.calls", "class", "Work", "method", "run"))
                    .isEqualTo(2);
            assertThat(app.bean(CallCounts.class).byMethod())
                    .singleElement()
                    .matches(counts -> counts.ok() == 1 && counts.err() == 1);
        }
    }

    @Test
    void theTimerGivesDurationsByOutcome() {
        try (App app = App.start(Work.class, Stopwatch.class, "risky.metrics.timer=true")) {
            MeterRegistry registry = app.bean(MeterRegistry.class);
            MockClock clock = MockClock.clock(registry);
            Work work = app.bean(Work.class);
            work.run(() -> clock.addSeconds(2)).unwrap();
            work.run(() -> Integer.parseInt("x" + clock.addSeconds(3))).unwrapErr();
            assertThatThrownBy(() -> work.run(() -> {
                        clock.addSeconds(5);
                        throw new IllegalStateException();
                    }))
                    .isInstanceOf(IllegalStateException.class);
            assertThat(Stream.of("ok", "err", "thrown")
                            .map(outcome -> registry.get("risky.calls.duration")
                                    .tag("outcome", outcome)
                                    .timer()
                                    .totalTime(TimeUnit.SECONDS)))
                    .containsExactly(2.0, 3.0, 5.0);
        }
    }
}
