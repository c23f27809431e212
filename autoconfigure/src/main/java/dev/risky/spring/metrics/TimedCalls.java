package dev.risky.spring.metrics;

import dev.risky.spring.plan.MethodMeters;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Adds {@code risky.calls.duration} to the counts of one method. */
final class TimedCalls implements MethodMeters.Calls {

    private final MethodMeters.Calls counted;
    private final SafeMeters meters;
    private final SafeMeters.Handle<Timer> ok;
    private final SafeMeters.Handle<Timer> err;
    private final SafeMeters.Handle<Timer> thrown;

    TimedCalls(MethodMeters.Calls counted, SafeMeters meters, Supplier<Tags> methodTags) {
        this.counted = counted;
        this.meters = meters;
        this.ok = timer(meters, methodTags, "ok");
        this.err = timer(meters, methodTags, "err");
        this.thrown = timer(meters, methodTags, "thrown");
    }

    private static SafeMeters.Handle<Timer> timer(SafeMeters meters, Supplier<Tags> methodTags, String outcome) {
        return meters.timer(
                "risky.calls.duration",
                "Durations of @Risky methods, by outcome",
                () -> methodTags.get().and("outcome", outcome));
    }

    @Override
    public long start() {
        return meters.now();
    }

    @Override
    public void ok(long start) {
        counted.ok(start);
        stop(ok, start);
    }

    @Override
    public void err(long start, Object error) {
        counted.err(start, error);
        stop(err, start);
    }

    @Override
    public void thrown(long start) {
        counted.thrown(start);
        stop(thrown, start);
    }

    private void stop(SafeMeters.Handle<Timer> timer, long start) {
        timer.use(registered -> registered.record(meters.now() - start, TimeUnit.NANOSECONDS));
    }
}
