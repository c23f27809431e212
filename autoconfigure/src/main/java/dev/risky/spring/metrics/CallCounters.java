package dev.risky.spring.metrics;

import dev.risky.spring.plan.MethodMeters;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorVariant;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Tags;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/** The series of one {@code class} and {@code method} tag, which overloads and classes of one simple name share. */
final class CallCounters implements MethodMeters.Calls {

    private static final String NO_ERROR = "none";

    /** The sum is kept here too, as a registry may report only the last interval. */
    private record Series(Meters.Handle<Counter> counter, LongAdder sinceStart) {
        void increment() {
            sinceStart.increment();
            counter.use(Counter::increment);
        }
    }

    private final Meters meters;
    private final Tags methodTags;
    private final ErrorCatalogue catalogue;
    private final TagLimit codes;
    private final Series ok;
    private final Series thrown;

    /** By code. Two maps, as failures of different kinds may share a code. */
    private final Map<String, Series> refusals = new ConcurrentHashMap<>();

    private final Map<String, Series> faults = new ConcurrentHashMap<>();

    CallCounters(Meters meters, Tags methodTags, ErrorCatalogue catalogue, TagLimit codes) {
        this.meters = meters;
        this.methodTags = methodTags;
        this.catalogue = catalogue;
        this.codes = codes;
        this.ok = series("ok", NO_ERROR, false);
        this.thrown = series("thrown", NO_ERROR, true);
    }

    /** Starts each error's series at zero, so that a rate sees its very first count. */
    void foresee(Class<?> errorType) {
        for (ErrorVariant variant : catalogue.variantsOf(errorType)) {
            codes.foresee(variant.code());
            errSeries(variant.code(), variant.status() >= 500);
        }
    }

    @Override
    public void ok(long start) {
        ok.increment();
    }

    @Override
    public void err(long start, Object error) {
        errSeries(catalogue.codeOf(error), catalogue.isFault(error)).increment();
    }

    @Override
    public void thrown(long start) {
        thrown.increment();
    }

    CallCounts.OfMethod counts(String className, String method) {
        List<CallCounts.OfError> errors = Stream.concat(counts(refusals, false), counts(faults, true))
                .sorted(Comparator.comparing(CallCounts.OfError::code))
                .toList();
        long err = errors.stream().mapToLong(CallCounts.OfError::count).sum();
        return new CallCounts.OfMethod(
                className,
                method,
                ok.sinceStart().sum(),
                err,
                thrown.sinceStart().sum(),
                errors);
    }

    private static Stream<CallCounts.OfError> counts(Map<String, Series> byCode, boolean fault) {
        return byCode.entrySet().stream()
                .map(series -> new CallCounts.OfError(
                        series.getKey(), fault, series.getValue().sinceStart().sum()));
    }

    private Series errSeries(String code, boolean fault) {
        Map<String, Series> byCode = fault ? faults : refusals;
        Series known = byCode.get(code);
        return known != null
                ? known
                : byCode.computeIfAbsent(codes.admit(code), admitted -> series("err", admitted, fault));
    }

    private Series series(String outcome, String error, boolean fault) {
        Tags tags = methodTags.and("outcome", outcome, "error", error, "fault", String.valueOf(fault));
        return new Series(meters.counter("risky.calls", "Calls of @Risky methods, by outcome", tags), new LongAdder());
    }
}
