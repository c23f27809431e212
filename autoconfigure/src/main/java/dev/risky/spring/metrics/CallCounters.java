package dev.risky.spring.metrics;

import dev.risky.spring.plan.MethodMeters;
import dev.risky.spring.problem.ErrorCatalogue;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Tags;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;

/** Counts the calls for one pair of {@code class} and {@code method} tags. Overloaded methods share an instance. */
final class CallCounters implements MethodMeters.Calls {

    private static final String NO_ERROR = "none";

    /** Pairs a counter with its total since start-up, because a registry may report only the last interval. */
    private record Series(String code, boolean fault, SafeMeters.Handle<Counter> counter, LongAdder sinceStart) {
        void increment() {
            sinceStart.increment();
            counter.use(Counter::increment);
        }
    }

    private final SafeMeters meters;
    private final Supplier<String> className;
    private final Supplier<Tags> methodTags;
    private final Series ok;
    private final Series thrown;
    private final ErrorSeries<Series> errors;

    CallCounters(
            SafeMeters meters,
            Supplier<String> className,
            Supplier<Tags> methodTags,
            ErrorCatalogue catalogue,
            TagLimit codes) {
        this.meters = meters;
        this.className = className;
        this.methodTags = methodTags;
        this.errors = new ErrorSeries<>(catalogue, codes, (code, fault) -> series("err", code, fault));
        this.ok = series("ok", NO_ERROR, false);
        this.thrown = series("thrown", NO_ERROR, true);
    }

    void preregister(Class<?> errorType) {
        errors.preregister(errorType);
    }

    @Override
    public void ok(long start) {
        ok.increment();
    }

    @Override
    public void err(long start, Object error) {
        errors.of(error).increment();
    }

    @Override
    public void thrown(long start) {
        thrown.increment();
    }

    CallCounts.OfMethod counts(String method) {
        List<CallCounts.OfError> byError = errors.all()
                .map(series -> new CallCounts.OfError(series.code, series.fault, series.sinceStart.sum()))
                .sorted(Comparator.comparing(CallCounts.OfError::code))
                .toList();
        long err = byError.stream().mapToLong(CallCounts.OfError::count).sum();
        return new CallCounts.OfMethod(
                className.get(), method, ok.sinceStart.sum(), err, thrown.sinceStart.sum(), byError);
    }

    private Series series(String outcome, String error, boolean fault) {
        Supplier<Tags> tags =
                () -> methodTags.get().and("outcome", outcome, "error", error, "fault", String.valueOf(fault));
        SafeMeters.Handle<Counter> counter = meters.counter("risky.calls", "Calls of @Risky methods, by outcome", tags);
        return new Series(error, fault, counter, new LongAdder());
    }
}
