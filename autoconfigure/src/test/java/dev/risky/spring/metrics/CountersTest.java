package dev.risky.spring.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.ShopError;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.cumulative.CumulativeCounter;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.util.Collection;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class CountersTest {

    @Risky
    static class Orders {
        public Result<String, ShopError> place(Result<String, ShopError> outcome) {
            return outcome;
        }

        public Result<String, Failure> refuse(String code) {
            return Result.err(Failure.conflict("no").withCode(code));
        }
    }

    @Test
    void eachCallMovesOneSeriesAndAllHaveTheSameKeys() {
        try (App app = App.start(Orders.class, App.Metered.class)) {
            Orders orders = app.bean(Orders.class);
            orders.place(Result.ok("x"));
            orders.place(Result.err(new ShopError.OutOfStock("A", 1)));
            orders.place(Result.err(new ShopError.DiskDown(new IOException())));

            Collection<Counter> series = app.bean(MeterRegistry.class)
                    .get("risky.calls")
                    .tags("class", "Orders", "method", "place")
                    .counters();
            assertThat(series)
                    .allSatisfy(counter -> assertThat(counter.getId().getTags())
                            .extracting(Tag::getKey)
                            .containsExactly("class", "error", "fault", "method", "outcome"));
            assertThat(series.stream()
                            .map(counter -> Stream.of("outcome", "error", "fault")
                                            .map(counter.getId()::getTag)
                                            .collect(Collectors.joining(" "))
                                    + " " + (int) counter.count()))
                    .containsExactlyInAnyOrder(
                            "ok none false 1",
                            "err out-of-stock false 1",
                            "err disk-down true 1",
                            "err no-such-file false 0",
                            "err bad-number false 0",
                            "err who false 0",
                            "thrown none true 0");
        }
    }

    @Test
    void aMeterThatWasRemovedComesBackWithTheNextCall() {
        try (App app = App.start(Orders.class, App.Metered.class)) {
            for (int round = 0; round < 3; round++) {
                app.bean(Orders.class).place(Result.ok("x"));
                assertThat(app.bean(Orders.class).refuse("mine").isErr()).isTrue();

                assertThat(app.count("risky.calls")).isEqualTo(2);
                app.bean(MeterRegistry.class).clear();
            }
        }
    }

    static class BrokenOnUse extends SimpleMeterRegistry {
        @Override
        protected Counter newCounter(Meter.Id id) {
            return new CumulativeCounter(id) {
                @Override
                public void increment(double amount) {
                    throw new IllegalStateException();
                }
            };
        }
    }

    static class BrokenOnRegistration extends SimpleMeterRegistry {
        @Override
        protected Counter newCounter(Meter.Id id) {
            throw new IllegalStateException();
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {BrokenOnUse.class, BrokenOnRegistration.class})
    void aRegistryThatThrowsFailsNoCall(Class<?> registry, CapturedOutput output) {
        try (App app = App.start(Orders.class, registry)) {
            assertThat(app.bean(Orders.class).place(Result.ok("x")).isOk()).isTrue();
            assertThat(app.bean(Orders.class).refuse("new").isErr()).isTrue();
            assertThat(output.getAll()).containsOnlyOnce("The meter registry failed");
        }
    }
}
