package dev.risky.spring.report;

import dev.risky.Result;
import dev.risky.spring.Internal;
import dev.risky.spring.SafeLog;
import io.micrometer.observation.Observation;
import io.micrometer.tracing.Span;
import io.micrometer.tracing.Tracer;
import io.micrometer.tracing.handler.TracingObservationHandler.TracingContext;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.ClassUtils;

/** Finds the id of a trace, where the application has tracing. */
@Internal
public final class TraceIds {

    private static final boolean TRACING =
            ClassUtils.isPresent("io.micrometer.tracing.Span", TraceIds.class.getClassLoader());

    private static final String TASK = "read the id of the trace";
    private static final SafeLog log = SafeLog.of(TraceIds.class);

    private TraceIds() {}

    public static Optional<String> of(Observation.Context observed) {
        return TRACING ? log.guard(TASK, () -> Tracing.of(observed), Optional.empty()) : Optional.empty();
    }

    /** {@code Context.setError} calls no observation handler, so the span has to be told of the error separately. */
    public static void markFailed(Observation.Context observed, Throwable cause) {
        if (TRACING) {
            log.guard("mark the span", () -> Tracing.markFailed(observed, cause));
        }
    }

    /**
     * Returns the id of the current trace. The result is also empty while the context is closing and provides no beans.
     */
    static Optional<String> current(BeanFactory beans) {
        return TRACING ? log.guard(TASK, () -> Tracing.current(beans), Optional.empty()) : Optional.empty();
    }

    private static final class Tracing {

        static Optional<String> of(Observation.Context observed) {
            TracingContext tracing = observed.get(TracingContext.class);
            return idOf(tracing == null ? null : tracing.getSpan());
        }

        static void markFailed(Observation.Context observed, Throwable cause) {
            TracingContext tracing = observed.get(TracingContext.class);
            Span span = tracing == null ? null : tracing.getSpan();
            if (span != null) {
                span.error(cause);
            }
        }

        static Optional<String> current(BeanFactory beans) {
            Tracer tracer = Result.attempt(
                            () -> beans.getBeanProvider(Tracer.class).getIfUnique())
                    .toOptional()
                    .orElse(null);
            return idOf(tracer == null ? null : tracer.currentSpan());
        }

        /** A disabled tracer returns an id that is empty or all zeros. */
        private static Optional<String> idOf(@Nullable Span span) {
            return Optional.ofNullable(span)
                    .map(found -> found.context().traceId())
                    .filter(id -> !id.matches("0*"));
        }
    }
}
