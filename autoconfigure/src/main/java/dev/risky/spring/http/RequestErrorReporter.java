package dev.risky.spring.http;

import dev.risky.ErrException;
import dev.risky.Result;
import dev.risky.spring.Internal;
import dev.risky.spring.SafeLog;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.report.ErrorReport;
import dev.risky.spring.report.ErrorReporter;
import dev.risky.spring.report.ReportContext;
import dev.risky.spring.report.TraceIds;
import io.micrometer.observation.Observation;
import java.util.Objects;

/** Reports a request's error once, and marks the request's observation with a fault. */
@Internal
public final class RequestErrorReporter {

    private static final String CARRIER = RequestErrorReporter.class.getName() + ".carrier";

    private static final String REPORTED = Reported.class.getName();
    private static final SafeLog log = SafeLog.of(RequestErrorReporter.class);

    /** Stands in for the cause of a fault that has none. */
    private static final class ServerFault extends RuntimeException {
        private static final long serialVersionUID = 1L;

        ServerFault(String code) {
            super(code, null, false, false);
        }
    }

    private record Reported(Object error, ErrorReport report) {}

    private final ErrorReporter reporter;
    private final ErrorCatalogue catalogue;

    RequestErrorReporter(ErrorReporter reporter, ErrorCatalogue catalogue) {
        this.reporter = reporter;
        this.catalogue = catalogue;
    }

    /** A converter is given only the error, but the log knows a fault by its Err too. */
    public static void noteSource(Result.Err<?, ?> err, Exchange request) {
        request.setAttribute(CARRIER, err);
    }

    public static void noteSource(ErrException thrown, Exchange request) {
        request.setAttribute(CARRIER, thrown);
    }

    /** An error that comes back from the error dispatch keeps its report, and so is not logged again. */
    ErrorReport report(Object error, Exchange request) {
        if (request.attribute(REPORTED) instanceof Reported earlier
                && log.guard("compare two errors", () -> Objects.equals(earlier.error(), error), false)) {
            return earlier.report();
        }
        ErrorReport report = reporter.report(error, contextOf(request, "answered"));
        request.setAttribute(REPORTED, new Reported(error, report));
        if (report.isFault()) {
            request.setAttribute(CARRIER, null);
            Observation.Context observation = request.observationContext();
            if (observation != null) {
                markFailed(observation, report.error());
            }
        }
        return report;
    }

    ErrorReport reportUnsent(Object error, Exchange request) {
        return reporter.reportUnsent(error, contextOf(request, "had committed its response, and then gave"));
    }

    private static ReportContext contextOf(Exchange request, String verb) {
        return new ReportContext(
                () -> request.method() + " " + request.path() + " " + verb,
                request.attribute(CARRIER),
                request.locale(),
                DeclaredResult.viewOf(request.handler()),
                () -> {
                    Observation.Context observation = request.observationContext();
                    return observation == null ? null : TraceIds.of(observation).orElse(null);
                });
    }

    private void markFailed(Observation.Context observation, Object error) {
        Throwable cause = catalogue.causeOf(error).orElseGet(() -> new ServerFault(catalogue.codeOf(error)));
        observation.setError(cause);
        TraceIds.markFailed(observation, cause);
    }
}
