package dev.risky.spring.web;

import dev.risky.ErrException;
import dev.risky.Result;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.report.Faults;
import dev.risky.spring.report.Report;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.function.Supplier;

/** Hands a request's 5xx to the log, and marks the request's observation with it. */
final class FaultReporter {

    private static final String CARRIER = FaultReporter.class.getName() + ".carrier";

    private record Reported(Object error, List<String> errorIds) {}

    private final Faults faults;
    private final ErrorCatalogue catalogue;

    FaultReporter(Faults faults, ErrorCatalogue catalogue) {
        this.faults = faults;
        this.catalogue = catalogue;
    }

    /** A converter is given only the error, but the log knows a fault by its Err too. */
    static void noteCarrier(Result.Err<?, ?> err, HttpServletRequest request) {
        request.setAttribute(CARRIER, err);
    }

    static void noteCarrier(ErrException thrown, HttpServletRequest request) {
        request.setAttribute(CARRIER, thrown);
    }

    /** Gives the {@code errorId} of each of the report's faults. An error that comes back from the error dispatch keeps those that it has. */
    List<String> report(Object error, Report report, HttpServletRequest request) {
        if (request.getAttribute(Reported.class.getName()) instanceof Reported earlier
                && earlier.error().equals(error)) {
            return earlier.errorIds();
        }
        Supplier<String> how = () -> request.getMethod() + " " + Requests.path(request) + " answered";
        if (faults.refused(error, how)) {
            request.setAttribute(Reported.class.getName(), new Reported(error, List.of()));
        }
        if (report.status() < 500) {
            return List.of();
        }
        // What carries several faults says nothing of which is which.
        Object carrier = report.others().isEmpty() ? request.getAttribute(CARRIER) : null;
        List<String> errorIds = report.faults().stream()
                .map(fault -> faults.left(
                        fault.error(),
                        carrier,
                        how.get(),
                        RequestObservation.traceId(request).orElse(null)))
                .toList();
        request.removeAttribute(CARRIER);
        request.setAttribute(Reported.class.getName(), new Reported(error, errorIds));
        RequestObservation.markFailed(
                request, catalogue.causeOf(report.error()).orElse(null), catalogue.codeOf(report.error()));
        return errorIds;
    }
}
