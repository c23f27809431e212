package dev.risky.spring.metrics;

import static java.util.Objects.requireNonNullElse;

import dev.risky.spring.SafeLog;
import io.micrometer.core.instrument.Clock;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Registers and updates meters so that an exception from the registry cannot fail a call. Without a registry, nothing
 * is recorded.
 */
final class SafeMeters {

    private static final SafeLog log = SafeLog.of(SafeMeters.class);

    private final Supplier<Optional<MeterRegistry>> registry;
    private final AtomicBoolean warned = new AtomicBoolean();

    private final AtomicBoolean watching = new AtomicBoolean();

    /** Holds a callback for each meter, which makes its handles register it again after the registry has removed it. */
    private final Map<Meter.Id, Runnable> onRemoval = new ConcurrentHashMap<>();

    private final Queue<Handle<?>> handles = new ConcurrentLinkedQueue<>();

    SafeMeters(Supplier<Optional<MeterRegistry>> registry) {
        this.registry = registry;
    }

    /** Registers a counter at once, so that it is published as zero before its first increment. */
    Handle<Counter> counter(String name, String description, Supplier<Tags> tags) {
        return handle(
                tags,
                (meters, current) -> Counter.builder(name)
                        .description(description)
                        .tags(current)
                        .register(meters));
    }

    Handle<Timer> timer(String name, String description, Supplier<Tags> tags) {
        return handle(
                tags,
                (meters, current) -> Timer.builder(name)
                        .description(description)
                        .tags(current)
                        .register(meters));
    }

    private <M extends Meter> Handle<M> handle(Supplier<Tags> tags, BiFunction<MeterRegistry, Tags, M> registration) {
        Handle<M> handle = new Handle<>(tags, registration);
        handles.add(handle);
        handle.use(registered -> {});
        return handle;
    }

    /** Replaces each meter whose tags have changed since it was registered. */
    void retag() {
        handles.forEach(Handle::retag);
    }

    /** Returns the monotonic time of the registry's clock, in nanoseconds. */
    long now() {
        try {
            Optional<MeterRegistry> meters = registry.get();
            return (meters.isPresent() ? meters.get().config().clock() : Clock.SYSTEM).monotonicTime();
        } catch (Throwable failure) {
            report(failure);
            return System.nanoTime();
        }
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

    private void report(Throwable failure) {
        if (warned.compareAndSet(false, true)) {
            log.warn(
                    "The meter registry failed; calls go on, and may be missing from the counts. This is logged once.",
                    failure);
        }
    }

    /**
     * Caches one meter. A meter that was removed, or whose registration failed, is registered again on its next use.
     */
    final class Handle<M extends Meter> {

        private final Supplier<Tags> tags;
        private final BiFunction<MeterRegistry, Tags, M> registration;
        private volatile @Nullable M meter;
        private Tags registeredTags = Tags.empty();

        private Handle(Supplier<Tags> tags, BiFunction<MeterRegistry, Tags, M> registration) {
            this.tags = tags;
            this.registration = registration;
        }

        void use(Consumer<M> action) {
            try {
                M current = meter;
                if (current == null && registry.get().isPresent()) {
                    current = register(registry.get().get());
                }
                if (current != null) {
                    action.accept(current);
                }
            } catch (Throwable failure) {
                report(failure);
            }
        }

        private synchronized M register(MeterRegistry meters) {
            registeredTags = tags.get();
            M registered = registration.apply(meters, registeredTags);
            meter = registered;
            whenRemoved(registered, meters, () -> meter = null);
            return registered;
        }

        private void retag() {
            use(current -> replaceIfRenamed(current, registry.get().orElseThrow()));
        }

        private synchronized void replaceIfRenamed(M current, MeterRegistry meters) {
            if (!registeredTags.equals(tags.get())) {
                meters.remove(current);
                register(meters);
            }
        }
    }
}
