package dev.risky.spring.metrics;

import dev.risky.spring.aop.MethodMeters;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorVariant;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Tags;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The series of {@code risky.calls} for one method. */
final class CallCounters implements MethodMeters.Calls {

    private static final String NO_ERROR = "none";

    private final Meters meters;
    private final Tags methodTags;
    private final ErrorCatalogue catalogue;
    private final TagLimit codes;
    private final Meters.Handle<Counter> ok;
    private final Meters.Handle<Counter> thrown;

    /** By code. Two maps, as failures of different kinds may share a code. */
    private final Map<String, Meters.Handle<Counter>> refusals = new ConcurrentHashMap<>();

    private final Map<String, Meters.Handle<Counter>> faults = new ConcurrentHashMap<>();

    CallCounters(Meters meters, Tags methodTags, Class<?> errorType, ErrorCatalogue catalogue, TagLimit codes) {
        this.meters = meters;
        this.methodTags = methodTags;
        this.catalogue = catalogue;
        this.codes = codes;
        this.ok = series("ok", NO_ERROR, false);
        this.thrown = series("thrown", NO_ERROR, true);
        for (ErrorVariant variant : catalogue.variantsOf(errorType)) {
            codes.foresee(variant.code());
            errSeries(variant.code(), variant.status() >= 500);
        }
    }

    @Override
    public void ok(long start) {
        ok.use(Counter::increment);
    }

    @Override
    public void err(long start, Object error) {
        errSeries(catalogue.codeOf(error), catalogue.isFault(error)).use(Counter::increment);
    }

    @Override
    public void thrown(long start) {
        thrown.use(Counter::increment);
    }

    private Meters.Handle<Counter> errSeries(String code, boolean fault) {
        Map<String, Meters.Handle<Counter>> byCode = fault ? faults : refusals;
        Meters.Handle<Counter> known = byCode.get(code);
        return known != null
                ? known
                : byCode.computeIfAbsent(codes.admit(code), admitted -> series("err", admitted, fault));
    }

    private Meters.Handle<Counter> series(String outcome, String error, boolean fault) {
        return meters.counter(
                "risky.calls",
                "Calls of @Risky methods, by outcome",
                methodTags.and("outcome", outcome, "error", error, "fault", String.valueOf(fault)));
    }
}
