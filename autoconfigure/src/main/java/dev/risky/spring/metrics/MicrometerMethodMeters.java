package dev.risky.spring.metrics;

import dev.risky.spring.Names;
import dev.risky.spring.aop.MethodMeters;
import dev.risky.spring.problem.ErrorCatalogue;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Tags;
import java.lang.reflect.Method;

final class MicrometerMethodMeters implements MethodMeters {

    private final Meters meters;
    private final ErrorCatalogue catalogue;
    private final TagLimit codes;

    MicrometerMethodMeters(Meters meters, ErrorCatalogue catalogue, MetricsProperties properties) {
        this.meters = meters;
        this.catalogue = catalogue;
        this.codes = new TagLimit("'error' of risky.calls", properties.maxTagValues());
    }

    @Override
    public Calls calls(Class<?> owner, Method method, Class<?> errorType) {
        return new CallCounters(meters, tags(owner, method), errorType, catalogue, codes);
    }

    @Override
    public Runnable tapFailures(Class<?> owner, Method method, Class<?> tap) {
        Meters.Handle<Counter> failures = meters.counter(
                "risky.tap.failures", "Taps that threw", tags(owner, method).and("tap", Names.of(tap)));
        return () -> failures.use(Counter::increment);
    }

    private static Tags tags(Class<?> owner, Method method) {
        return Tags.of("class", Names.of(owner), "method", method.getName());
    }
}
