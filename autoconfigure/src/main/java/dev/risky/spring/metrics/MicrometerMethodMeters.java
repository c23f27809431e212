package dev.risky.spring.metrics;

import static java.util.Objects.requireNonNullElse;

import dev.risky.spring.Names;
import dev.risky.spring.plan.MethodMeters;
import dev.risky.spring.problem.ErrorCatalogue;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Tags;
import java.lang.reflect.Method;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

final class MicrometerMethodMeters implements MethodMeters, CallCounts {

    private record Name(String className, String method) {
        Name(Class<?> owner, Method method) {
            this(Names.of(owner), method.getName());
        }

        Tags tags() {
            return Tags.of("class", className, "method", method);
        }
    }

    private final Meters meters;
    private final ErrorCatalogue catalogue;
    private final TagLimit codes;
    private final TagLimit listenerCodes;
    private final boolean timed;
    private final Map<Name, CallCounters> methods = new ConcurrentHashMap<>();

    MicrometerMethodMeters(Meters meters, ErrorCatalogue catalogue, MetricsProperties properties) {
        this.meters = meters;
        this.catalogue = catalogue;
        this.codes = new TagLimit("'error' of risky.calls", properties.maxTagValues());
        this.listenerCodes = new TagLimit("'error' of risky.listener.errors", properties.maxTagValues());
        this.timed = properties.timer();
    }

    @Override
    public Calls calls(Class<?> owner, Method method, Class<?> errorType) {
        Name name = new Name(owner, method);
        // Made outside the map's lock: the first meter creates the registry, whose beans may be planned in turn.
        CallCounters fresh = new CallCounters(meters, name.tags(), catalogue, codes);
        CallCounters counters = requireNonNullElse(methods.putIfAbsent(name, fresh), fresh);
        counters.foresee(errorType);
        return timed ? new TimedCalls(counters, meters, name.tags()) : counters;
    }

    @Override
    public Runnable tapFailures(Class<?> owner, Method method, Class<?> tap) {
        Meters.Handle<Counter> failures = meters.counter(
                "risky.tap.failures",
                "Taps that threw",
                new Name(owner, method).tags().and("tap", Names.of(tap)));
        return () -> failures.use(Counter::increment);
    }

    @Override
    public Consumer<Object> listenerErrors(String kind, Class<?> owner, Method method, Class<?> errorType) {
        Tags tags = new Name(owner, method).tags().and("kind", kind);
        ByError<Meters.Handle<Counter>> errors = new ByError<>(
                catalogue,
                listenerCodes,
                (code, fault) -> meters.counter(
                        "risky.listener.errors",
                        "Errs of listeners, jobs and event handlers",
                        tags.and("error", code, "fault", String.valueOf(fault))));
        errors.foresee(errorType);
        return error -> errors.of(error).use(Counter::increment);
    }

    @Override
    public List<OfMethod> byMethod() {
        return methods.entrySet().stream()
                .map(method -> method.getValue()
                        .counts(method.getKey().className(), method.getKey().method()))
                .sorted(Comparator.comparing(OfMethod::className).thenComparing(OfMethod::method))
                .toList();
    }
}
