package dev.risky.spring.http;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.Internal;
import dev.risky.spring.Names;
import dev.risky.spring.SafeLog;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.report.ErrorReport;
import dev.risky.spring.report.ErrorReporter;
import dev.risky.spring.report.ReportContext;
import dev.risky.spring.report.ReportSite;
import dev.risky.spring.report.TraceIds;
import io.micrometer.observation.Observation;
import java.util.Objects;
import java.util.Optional;
import org.springframework.web.method.HandlerMethod;

/** Reports a request's error once, and marks the request's observation as failed if the error is a fault. */
@Internal
public record RequestErrorReporter(ErrorReporter reporter, ErrorCatalogue catalogue) {

    private static final String SOURCE = RequestErrorReporter.class.getName() + ".carrier";

    private static final String REPORTED = Reported.class.getName();
    private static final SafeLog log = SafeLog.of(RequestErrorReporter.class);

    /** Gives the observation an exception for a fault that has no cause. */
    private static final class ServerFault extends RuntimeException {
        private static final long serialVersionUID = 1L;

        ServerFault(String code) {
            super(code, null, false, false);
        }
    }

    private record Reported(Object error, ErrorReport report) {}

    /**
     * Remembers the Err or {@code ErrException} that held the error. The fault log needs it to recognise a fault that
     * was already logged, and a {@code ResultConverter} passes on only the error.
     */
    public static void noteSource(Object errOrException, Exchange request) {
        request.setAttribute(SOURCE, errOrException);
    }

    /**
     * Reports the error. An error that returns from the error dispatch keeps its first report, so it is not logged
     * again.
     */
    public ErrorReport report(Object error, Exchange request) {
        if (request.attribute(REPORTED) instanceof Reported earlier
                && log.guard("compare two errors", () -> Objects.equals(earlier.error(), error), false)) {
            return earlier.report();
        }
        ErrorReport report = reporter.report(error, contextOf(request, "answered"));
        request.setAttribute(REPORTED, new Reported(error, report));
        if (report.isFault()) {
            request.setAttribute(SOURCE, null);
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
                () -> siteOf(request, verb),
                request.attribute(SOURCE),
                request.locale(),
                DeclaredResult.viewOf(request.handler()));
    }

    private static ReportSite siteOf(Exchange request, String verb) {
        HandlerMethod handler = request.handler();
        return new ReportSite(
                request.method() + " " + request.path() + " " + verb,
                handler == null ? null : Names.of(handler.getBeanType(), handler.getMethod()),
                request.route(),
                Optional.ofNullable(request.observationContext())
                        .flatMap(TraceIds::of)
                        .orElse(null));
    }
}
