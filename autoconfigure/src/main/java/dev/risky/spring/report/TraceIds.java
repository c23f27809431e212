package dev.risky.spring.report;

import dev.risky.Result;
import dev.risky.spring.Internal;
import dev.risky.spring.SafeLog;
import io.micrometer.observation.Observation;
import io.micrometer.tracing.Span;
import io.micrometer.tracing.Tracer;
import io.micrometer.tracing.handler.TracingObservationHandler.TracingContext;
import java.util.Optional;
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
        return TRACING ? log.guard(TASK, () -> Tracing.idOf(observed), Optional.empty()) : Optional.empty();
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

    /** Keeps the types of Micrometer Tracing in a class that is loaded only if that library is present. */
    private static final class Tracing {

        static Optional<String> idOf(Observation.Context observed) {
            return spanOf(observed).flatMap(Tracing::idOf);
        }

        static void markFailed(Observation.Context observed, Throwable cause) {
            spanOf(observed).ifPresent(span -> span.error(cause));
        }

        static Optional<String> current(BeanFactory beans) {
            return Result.attempt(() -> beans.getBeanProvider(Tracer.class).getIfUnique())
                    .toOptional()
                    .map(Tracer::currentSpan)
                    .flatMap(Tracing::idOf);
        }

        private static Optional<Span> spanOf(Observation.Context observed) {
            TracingContext tracing = observed.get(TracingContext.class);
            return Optional.ofNullable(tracing).map(TracingContext::getSpan);
        }

        /** A disabled tracer returns an id that is empty or all zeros. */
        private static Optional<String> idOf(Span span) {
            return Optional.ofNullable(span.context().traceId()).filter(id -> !id.matches("0*"));
        }
    }
}
