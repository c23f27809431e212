package dev.risky.spring.http;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.Internal;
import dev.risky.spring.SafeLog;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.report.ErrorReport;
import dev.risky.spring.report.ErrorReporter;
import dev.risky.spring.report.ReportContext;
import dev.risky.spring.report.TraceIds;
import io.micrometer.observation.Observation;
import java.util.Objects;
import java.util.Optional;

/** Reports a request's error once, and marks the request's observation with a fault. */
@Internal
public record RequestErrorReporter(ErrorReporter reporter, ErrorCatalogue catalogue) {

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

    /** A converter is given only the error, but the log knows a fault by its Err too. */
    public static void noteSource(Object errOrException, Exchange request) {
        request.setAttribute(CARRIER, errOrException);
    }

    /** An error that comes back from the error dispatch keeps its report, and so is not logged again. */
    public ErrorReport report(Object error, Exchange request) {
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
                Throwable cause = catalogue
                        .causeOf(report.error())
                        .orElseGet(() -> new ServerFault(catalogue.codeOf(report.error())));
                observation.setError(cause);
                TraceIds.markFailed(observation, cause);
            }
        }
        return report;
    }

    /** Logs an error that came after the response was committed. The caller must pass the exception to the server. */
    public CommittedResponseException reportUnsent(Object error, Exchange request) {
        ErrorReport report =
                reporter.reportUnsent(error, contextOf(request, "had committed its response, and then gave"));
        return new CommittedResponseException(requireNonNull(report.errorId()));
    }

    private static ReportContext contextOf(Exchange request, String verb) {
        return new ReportContext(
                () -> request.method() + " " + request.path() + " " + verb,
                request.attribute(CARRIER),
                request.locale(),
                DeclaredResult.viewOf(request.handler()),
                () -> Optional.ofNullable(request.observationContext())
                        .flatMap(TraceIds::of)
                        .orElse(null));
    }
}
