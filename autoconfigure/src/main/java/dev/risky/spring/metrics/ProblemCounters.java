package dev.risky.spring.metrics;

import dev.risky.spring.http.Exchange;
import dev.risky.spring.http.ProblemListener;
import dev.risky.spring.problem.ErrorCatalogue;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Tags;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/** Counts the problems that are sent to clients, as {@code risky.problems}. */
final class ProblemCounters implements ProblemListener, ProblemCounts {

    private record Key(String uri, int status, String code) {}

    /** Keeps the total too, because a registry may report only the last interval. */
    private record Series(SafeMeters.Handle<Counter> counter, LongAdder sinceStart) {}

    private final SafeMeters meters;
    private final ErrorCatalogue catalogue;
    private final TagLimit codes;
    private final Map<Key, Series> series = new ConcurrentHashMap<>();

    ProblemCounters(SafeMeters meters, ErrorCatalogue catalogue, MetricsProperties properties) {
        this.meters = meters;
        this.catalogue = catalogue;
        this.codes = new TagLimit("'code' of risky.problems", properties.maxTagValues());
    }

    /** The {@code uri} tag is the route's template and never the request's path, so its number of values is bounded. */
    @Override
    public void onProblem(Exchange request, int status, String code) {
        String uri = Objects.requireNonNullElse(request.route(), "UNKNOWN");
        Key key = new Key(uri, status, catalogue.isForeseen(code) ? code : codes.admit(code));
        Series counted = series.computeIfAbsent(key, same -> new Series(register(key), new LongAdder()));
        counted.sinceStart.increment();
        counted.counter.use(Counter::increment);
    }

    @Override
    public List<OfRoute> byRoute() {
        return series.entrySet().stream()
                .map(entry -> new OfRoute(
                        entry.getKey().uri(),
                        entry.getKey().status(),
                        entry.getKey().code(),
                        entry.getValue().sinceStart.sum()))
                .sorted(Comparator.comparing(OfRoute::route).thenComparing(OfRoute::code))
                .toList();
    }

    private SafeMeters.Handle<Counter> register(Key key) {
        return meters.counter(
                "risky.problems",
                "Problems sent to clients",
                () -> Tags.of("uri", key.uri(), "status", String.valueOf(key.status()), "code", key.code()));
    }
}
