package dev.risky.spring.metrics;

import static java.util.Objects.requireNonNullElse;

import dev.risky.Result;
import io.micrometer.core.instrument.Clock;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Registers and moves meters so that no fault of a registry can fail a call. With no registry, it does nothing. */
final class Meters {

    private static final Log log = LogFactory.getLog(Meters.class);

    private final Supplier<Optional<MeterRegistry>> registry;
    private final AtomicBoolean warned = new AtomicBoolean();

    private final AtomicBoolean watching = new AtomicBoolean();

    /** What makes the handles of a meter look it up again. */
    private final Map<Meter.Id, Runnable> onRemoval = new ConcurrentHashMap<>();

    Meters(Supplier<Optional<MeterRegistry>> registry) {
        this.registry = registry;
    }

    /** A counter that exists at zero from now on. */
    Handle<Counter> counter(String name, String description, Tags tags) {
        return new Handle<>(meters ->
                Counter.builder(name).description(description).tags(tags).register(meters));
    }

    Handle<Timer> timer(String name, String description, Tags tags) {
        return new Handle<>(meters ->
                Timer.builder(name).description(description).tags(tags).register(meters));
    }

    Clock clock() {
        return Result.attempt(() -> registry.get().orElseThrow().config().clock())
                .unwrapOr(Clock.SYSTEM);
    }

    private void whenRemoved(Meter meter, MeterRegistry from, Runnable forget) {
        if (watching.compareAndSet(false, true)) {
            from.config()
                    .onMeterRemoved(removed -> requireNonNullElse(onRemoval.remove(removed.getId()), () -> {})
                            .run());
        }
        onRemoval.merge(meter.getId(), forget, (earlier, later) -> () -> {
            earlier.run();
            later.run();
        });
    }

    private void report(RuntimeException failure) {
        if (warned.compareAndSet(false, true)) {
            log.warn(
                    "The meter registry failed; calls go on, and may be missing from the counts. This is logged once.",
                    failure);
        }
    }

    /** One meter, looked up once. One that is removed, or whose registration fails, is registered again on use. */
    final class Handle<M extends Meter> {

        private final Function<MeterRegistry, M> registration;
        private volatile @Nullable M meter;

        private Handle(Function<MeterRegistry, M> registration) {
            this.registration = registration;
            use(registered -> {});
        }

        void use(Consumer<M> action) {
            try {
                M current = meter;
                if (current == null && registry.get().isPresent()) {
                    current = registration.apply(registry.get().get());
                    meter = current;
                    whenRemoved(current, registry.get().get(), () -> meter = null);
                }
                if (current != null) {
                    action.accept(current);
                }
            } catch (RuntimeException failure) {
                report(failure);
            }
        }
    }
}
