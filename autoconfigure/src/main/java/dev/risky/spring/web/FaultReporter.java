package dev.risky.spring.web;

import dev.risky.Failure;
import dev.risky.spring.problem.ErrorVariant;
import jakarta.servlet.http.HttpServletRequest;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Logs a 5xx, once, under the id that its client is given, and marks the request's observation with it. */
final class FaultReporter {

    private static final Log log = LogFactory.getLog("dev.risky.faults");
    private static final Pattern LINE_BREAKING = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]");

    private record Reported(Object error, String errorId) {}

    /** Returns the {@code errorId}. An error that comes back from the error dispatch keeps the one that it has. */
    String report(Object error, ErrorVariant variant, HttpServletRequest request) {
        if (request.getAttribute(Reported.class.getName()) instanceof Reported earlier
                && earlier.error().equals(error)) {
            return earlier.errorId();
        }
        String errorId = RequestObservation.traceId(request)
                .orElseGet(() -> UUID.randomUUID().toString());
        request.setAttribute(Reported.class.getName(), new Reported(error, errorId));
        Throwable cause = variant.cause(error).orElse(null);
        RequestObservation.markFailed(request, cause, variant.code());
        String what = error instanceof Failure failure
                ? failure.message() + (failure.notes().isEmpty() ? "" : " " + failure.notes())
                : error + (variant.isMapped() ? "" : " (it has no mapping: add @Problem)");
        log.error(
                oneLine("%s %s answered %d %s, errorId %s: %s"
                        .formatted(
                                request.getMethod(),
                                Requests.path(request),
                                variant.status(),
                                variant.code(),
                                errorId,
                                what)),
                cause);
        return errorId;
    }

    private static String oneLine(String text) {
        return LINE_BREAKING
                .matcher(text)
                .replaceAll(found -> "\\\\u%04x".formatted((int) found.group().charAt(0)));
    }
}
