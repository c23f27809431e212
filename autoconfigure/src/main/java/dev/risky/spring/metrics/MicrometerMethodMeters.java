package dev.risky.spring.metrics;

import static java.util.Objects.requireNonNullElse;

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
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Records the calls of methods, the failures of taps and the Errs of listeners in Micrometer. */
final class MicrometerMethodMeters implements MethodMeters, CallCounts {

    private record Name(String fullClassName, String method) {}

    private final SafeMeters meters;
    private final ErrorCatalogue catalogue;
    private final TagLimit codes;
    private final TagLimit listenerCodes;
    private final ClassTags owners;
    private final ClassTags taps;
    private final boolean timed;
    private final Map<Name, CallCounters> methods = new ConcurrentHashMap<>();

    MicrometerMethodMeters(
            SafeMeters meters, ErrorCatalogue catalogue, MetricsProperties properties, CountedClasses counted) {
        this.meters = meters;
        this.catalogue = catalogue;
        this.codes = new TagLimit("'error' of risky.calls", properties.maxTagValues());
        this.listenerCodes = new TagLimit("'error' of risky.listener.errors", properties.maxTagValues());
        this.owners = new ClassTags(counted::named, meters::retag);
        this.taps = new ClassTags(name -> Stream.empty(), meters::retag);
        this.timed = properties.timer();
    }

    @Override
    public Calls calls(Class<?> owner, Method method, Class<?> errorType) {
        Name name = new Name(ClassTags.fullNameOf(owner), method.getName());
        Supplier<Tags> tags = tagsOf(owner, method);
        // Create the counters outside the map's lock. The first meter creates the registry, and the beans that the
        // registry needs may have @Risky methods, which leads back here.
        CallCounters fresh = new CallCounters(meters, owners.register(owner), tags, catalogue, codes, timed);
        CallCounters counters = requireNonNullElse(methods.putIfAbsent(name, fresh), fresh);
        counters.preregister(errorType);
        return counters;
    }

    @Override
    public Runnable tapFailures(Class<?> owner, Method method, Class<?> tap) {
        Supplier<Tags> tags = tagsOf(owner, method);
        Supplier<String> tapName = taps.register(tap);
        SafeMeters.Handle<Counter> failures = meters.counter(
                "risky.tap.failures", "Taps that threw", () -> tags.get().and("tap", tapName.get()));
        return () -> failures.use(Counter::increment);
    }

    @Override
    public Consumer<Object> listenerErrors(String kind, Class<?> owner, Method method, Class<?> errorType) {
        ErrorSeries<SafeMeters.Handle<Counter>> errors = new ErrorSeries<>(catalogue, listenerCodes, (code, fault) -> {
            // Register the class only with its first series, because a listener that declares Object may never have a
            // series.
            Supplier<Tags> tags = tagsOf(owner, method);
            return meters.counter(
                    "risky.listener.errors",
                    "Errs of listeners, jobs and event handlers",
                    () -> tags.get().and("kind", kind, "error", code, "fault", String.valueOf(fault)));
        });
        errors.preregister(errorType, meters);
        return error -> errors.of(error).use(Counter::increment);
    }

    private Supplier<Tags> tagsOf(Class<?> owner, Method method) {
        Supplier<String> className = owners.register(owner);
        return () -> Tags.of("class", className.get(), "method", method.getName());
    }

    @Override
    public List<OfMethod> byMethod() {
        return methods.entrySet().stream()
                .map(method -> method.getValue().counts(method.getKey().method()))
                .sorted(Comparator.comparing(OfMethod::className).thenComparing(OfMethod::method))
                .toList();
    }
}
