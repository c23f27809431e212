package dev.risky.spring.metrics;

import dev.risky.spring.SafeLog;
import io.micrometer.core.instrument.Clock;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.function.SingletonSupplier;

/**
 * Registers and updates meters so that an exception from the registry cannot fail a call. Without a registry, nothing
 * is recorded.
 */
final class SafeMeters {

    private static final SafeLog log = SafeLog.of(SafeMeters.class);

    private final Supplier<Optional<MeterRegistry>> registry;
    private final AtomicBoolean warned = new AtomicBoolean();

    private final Queue<Handle<?>> handles = new ConcurrentLinkedQueue<>();

    SafeMeters(ObjectProvider<MeterRegistry> provider) {
        this.registry = SingletonSupplier.of(() -> {
            Optional<MeterRegistry> found = Optional.ofNullable(provider.getIfAvailable());
            found.ifPresent(meters -> meters.config().onMeterRemoved(this::forget));
            return found;
        });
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

    private void forget(Meter removed) {
        handles.forEach(handle -> handle.forget(removed));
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
            return registered;
        }

        private void forget(Meter removed) {
            M current = meter;
            if (current != null && current.getId().equals(removed.getId())) {
                meter = null;
            }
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
