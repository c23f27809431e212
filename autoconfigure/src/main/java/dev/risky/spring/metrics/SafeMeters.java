package dev.risky.spring.metrics;

import dev.risky.spring.SafeLog;
import io.micrometer.core.instrument.Clock;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.lang.ref.WeakReference;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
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

    private final AtomicInteger initialSeriesLeft;

    SafeMeters(ObjectProvider<MeterRegistry> provider, int maxInitialSeries) {
        this.initialSeriesLeft = new AtomicInteger(maxInitialSeries);
        this.registry = SingletonSupplier.of(() -> {
            Optional<MeterRegistry> found = Optional.ofNullable(provider.getIfAvailable());
            found.ifPresent(meters -> meters.config().onMeterRemoved(forgetting(new WeakReference<>(this))));
            return found;
        });
    }

    /** A registry can outlive its context, as in a connection pool's thread-local, and must not keep that context's beans. */
    private static Consumer<Meter> forgetting(WeakReference<SafeMeters> meters) {
        return removed -> Optional.ofNullable(meters.get()).ifPresent(alive -> alive.forget(removed));
    }

    /** Returns whether a new meter is still registered at once, and so published as zero before its first use. */
    boolean registersAtOnce() {
        return initialSeriesLeft.get() > 0;
    }

    Handle<Counter> counter(String name, String description, Supplier<Tags> tags) {
        return handle(meters ->
                Counter.builder(name).description(description).tags(tags.get()).register(meters));
    }

    Handle<Timer> timer(String name, String description, Supplier<Tags> tags) {
        return handle(meters ->
                Timer.builder(name).description(description).tags(tags.get()).register(meters));
    }

    private <M extends Meter> Handle<M> handle(Function<MeterRegistry, M> registration) {
        Handle<M> handle = new Handle<>(registration);
        handles.add(handle);
        if (initialSeriesLeft.getAndDecrement() > 0) {
            handle.use(registered -> {});
        }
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

        private final Function<MeterRegistry, M> registration;
        private volatile @Nullable M meter;

        private Handle(Function<MeterRegistry, M> registration) {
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

        /** Registers the meter with its current tags, and removes the earlier meter if that had other tags. */
        private synchronized M register(MeterRegistry meters) {
            M earlier = meter;
            M registered = registration.apply(meters);
            meter = registered;
            if (earlier != null && !earlier.getId().equals(registered.getId())) {
                meters.remove(earlier);
            }
            return registered;
        }

        private void forget(Meter removed) {
            M current = meter;
            if (current != null && current.getId().equals(removed.getId())) {
                meter = null;
            }
        }

        private void retag() {
            if (meter != null) {
                use(current -> register(registry.get().orElseThrow()));
            }
        }
    }
}
