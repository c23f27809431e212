package dev.risky.spring.metrics;

import dev.risky.spring.http.Exchange;
import dev.risky.spring.http.ProblemListener;
import dev.risky.spring.problem.ErrorCatalogue;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Tags;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/** Counts the problems that are sent to clients, as {@code risky.problems}. */
final class ProblemCounters implements ProblemListener {

    private record Key(String uri, int status, String code) {}

    private final SafeMeters meters;
    private final ErrorCatalogue catalogue;
    private final TagLimit codes;
    private final Map<Key, SafeMeters.Handle<Counter>> series = new ConcurrentHashMap<>();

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
        series.computeIfAbsent(key, this::register).use(Counter::increment);
    }

    private SafeMeters.Handle<Counter> register(Key key) {
        return meters.counter(
                "risky.problems",
                "Problems sent to clients",
                () -> Tags.of("uri", key.uri(), "status", String.valueOf(key.status()), "code", key.code()));
    }
}
