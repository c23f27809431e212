package dev.risky.spring.web;

import dev.risky.spring.report.TraceIds;
import io.micrometer.observation.Observation;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Optional;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.web.filter.ServerHttpObservationFilter;

/** The observation behind {@code http.server.requests} and the request's span. It is read from the request, not the thread. */
final class RequestObservation {

    private static final Log log = LogFactory.getLog(RequestObservation.class);

    /** Only the observation itself tells a span of an error, and Spring has no accessor for it. */
    private static final String OBSERVATION = ServerHttpObservationFilter.class.getName() + ".observation";

    /** Stands in for the cause of a fault that has none. */
    private static final class ServerFault extends RuntimeException {
        private static final long serialVersionUID = 1L;

        ServerFault(String code) {
            super(code, null, false, false);
        }
    }

    private RequestObservation() {}

    static void markFailed(HttpServletRequest request, @Nullable Throwable cause, String code) {
        if (request.getAttribute(OBSERVATION) instanceof Observation observation) {
            try {
                observation.error(cause != null ? cause : new ServerFault(code));
            } catch (RuntimeException broken) {
                log.warn("An observation handler failed; the problem is sent all the same.", broken);
            }
        }
    }

    static Optional<String> traceId(HttpServletRequest request) {
        return ServerHttpObservationFilter.findObservationContext(request).flatMap(TraceIds::of);
    }
}
