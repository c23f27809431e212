package dev.risky.spring.web;

import dev.risky.ErrException;
import dev.risky.Result;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorVariant;
import dev.risky.spring.report.Faults;
import jakarta.servlet.http.HttpServletRequest;

/** Hands a request's 5xx to the log, and marks the request's observation with it. */
final class FaultReporter {

    private static final String CARRIER = FaultReporter.class.getName() + ".carrier";

    private record Reported(Object error, String errorId) {}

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

    /** Returns the {@code errorId}. An error that comes back from the error dispatch keeps the one that it has. */
    String report(Object error, HttpServletRequest request) {
        if (request.getAttribute(Reported.class.getName()) instanceof Reported earlier
                && earlier.error().equals(error)) {
            return earlier.errorId();
        }
        String errorId = faults.left(
                error,
                request.getAttribute(CARRIER),
                request.getMethod() + " " + Requests.path(request) + " answered",
                RequestObservation.traceId(request).orElse(null));
        request.removeAttribute(CARRIER);
        request.setAttribute(Reported.class.getName(), new Reported(error, errorId));
        ErrorVariant variant = catalogue.variantOf(error);
        RequestObservation.markFailed(request, variant.cause(error).orElse(null), variant.code());
        return errorId;
    }
}
