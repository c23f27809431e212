package dev.risky.spring.metrics;

import dev.risky.spring.Internal;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import io.micrometer.core.instrument.push.PushMeterRegistry;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.env.Environment;

/** Reads how many requests have ended from Spring's own timers, so that counting them costs a request nothing. */
@Internal
public final class RequestCounts {

    /** Holds the numbers of requests that ended with a status below 400, with a 4xx, and with a 5xx. */
    public record Ended(long ok, long err, long fault) {

        public static final Ended NONE = new Ended(0, 0, 0);

        public Ended plus(Ended other) {
            return new Ended(ok + other.ok, err + other.err, fault + other.fault);
        }
    }

    private final BeanFactory beans;
    private final String timerName;
    private final Predicate<String> isCountedRoute;
    private Map<Meter.Id, Long> previous = Map.of();

    public RequestCounts(BeanFactory beans, Environment environment, Predicate<String> isCountedRoute) {
        this.beans = beans;
        this.timerName =
                environment.getProperty("management.observations.http.server.requests.name", "http.server.requests");
        this.isCountedRoute = isCountedRoute;
    }

    /** Returns the requests that have ended since the previous call, or nothing if no registry keeps totals. */
    public synchronized Optional<Ended> sinceLastRead() {
        return Stream.ofNullable(beans.getBeanProvider(MeterRegistry.class).getIfAvailable())
                .flatMap(RequestCounts::keepingTotals)
                .min(Comparator.comparing(registry -> registry.getClass().getName()))
                .map(this::read);
    }

    /** A registry that pushes its meters may count only the last interval. */
    private static Stream<MeterRegistry> keepingTotals(MeterRegistry registry) {
        if (registry instanceof CompositeMeterRegistry composite) {
            return composite.getRegistries().stream().flatMap(RequestCounts::keepingTotals);
        }
        return registry instanceof PushMeterRegistry ? Stream.empty() : Stream.of(registry);
    }

    private Ended read(MeterRegistry registry) {
        Map<Meter.Id, Long> current = new HashMap<>();
        Ended ended = Ended.NONE;
        for (Timer timer : registry.find(timerName).timers()) {
            long total = timer.count();
            long before = previous.getOrDefault(timer.getId(), 0L);
            current.put(timer.getId(), total);
            if (isCountedRoute.test(String.valueOf(timer.getId().getTag("uri")))) {
                // A total falls only if its timer was removed and has started again.
                ended = ended.plus(byStatus(
                        String.valueOf(timer.getId().getTag("status")), total < before ? total : total - before));
            }
        }
        previous = current;
        return ended;
    }

    /** A request whose client hung up has no status, and is not counted. */
    private static Ended byStatus(String status, long count) {
        return switch (status.isEmpty() ? '?' : status.charAt(0)) {
            case '1', '2', '3' -> new Ended(count, 0, 0);
            case '4' -> new Ended(0, count, 0);
            case '5' -> new Ended(0, 0, count);
            default -> Ended.NONE;
        };
    }
}
