package dev.risky.spring.metrics;

import dev.risky.spring.metrics.SafeMeters.Handle;
import dev.risky.spring.plan.MethodMeters;
import dev.risky.spring.problem.ErrorCatalogue;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Counts the calls for one pair of {@code class} and {@code method} tags, and times them if {@code risky.metrics.timer}
 * is set. Overloaded methods share an instance.
 */
final class CallCounters implements MethodMeters.Calls {

    private static final String NO_ERROR = "none";

    /** Holds the meters of one outcome, and its total since start-up, because a registry may report only the last interval. */
    private record Series(
            String code,
            boolean fault,
            Handle<Counter> counter,
            @Nullable Handle<Timer> timer,
            LongAdder sinceStart) {}

    private final SafeMeters meters;
    private final Supplier<String> className;
    private final Supplier<Tags> methodTags;
    private final boolean isTimed;
    private final Series ok;
    private final Series thrown;
    private final ErrorSeries<Series> errors;

    CallCounters(
            SafeMeters meters,
            Supplier<String> className,
            Supplier<Tags> methodTags,
            ErrorCatalogue catalogue,
            TagLimit codes,
            boolean isTimed) {
        this.meters = meters;
        this.className = className;
        this.methodTags = methodTags;
        this.isTimed = isTimed;
        Handle<Timer> errTimer = timer("err");
        this.errors = new ErrorSeries<>(catalogue, codes, (code, fault) -> series("err", code, fault, errTimer));
        this.ok = series("ok", NO_ERROR, false, timer("ok"));
        this.thrown = series("thrown", NO_ERROR, true, timer("thrown"));
    }

    void preregister(Class<?> errorType) {
        errors.preregister(errorType, meters);
    }

    @Override
    public long start() {
        return isTimed ? meters.now() : 0;
    }

    @Override
    public void ok(long start) {
        record(ok, start);
    }

    @Override
    public void err(long start, Object error) {
        record(errors.of(error), start);
    }

    @Override
    public void thrown(long start) {
        record(thrown, start);
    }

    private void record(Series series, long start) {
        series.sinceStart.increment();
        series.counter.use(Counter::increment);
        if (series.timer != null) {
            series.timer.use(timer -> timer.record(meters.now() - start, TimeUnit.NANOSECONDS));
        }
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

    private Series series(String outcome, String error, boolean fault, @Nullable Handle<Timer> timer) {
        Supplier<Tags> tags =
                () -> methodTags.get().and("outcome", outcome, "error", error, "fault", String.valueOf(fault));
        Handle<Counter> counter = meters.counter("risky.calls", "Calls of @Risky methods, by outcome", tags);
        return new Series(error, fault, counter, timer, new LongAdder());
    }

    private @Nullable Handle<Timer> timer(String outcome) {
        if (!isTimed) {
            return null;
        }
        Supplier<Tags> tags = () -> methodTags.get().and("outcome", outcome);
        return meters.timer("risky.calls.duration", "Durations of @Risky methods, by outcome", tags);
    }
}
