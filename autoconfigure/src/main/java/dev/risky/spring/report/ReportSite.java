package dev.risky.spring.report;

import dev.risky.Result;
import dev.risky.spring.Internal;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.servlet.HandlerMapping;

/**
 * Describes the place where a fault is noticed.
 *
 * @param description the start of the fault's line in the log, such as "GET /orders answered"
 * @param method the method at that place, which is the fault's origin unless a {@code @Risky} method gave it earlier
 * @param route the template of the request's route
 * @param traceId the id for a new fault, if the caller knows the trace
 */
@Internal
public record ReportSite(
        String description,
        @Nullable String method,
        @Nullable String route,
        @Nullable String traceId) {

    private static final boolean HAS_WEB =
            ClassUtils.isPresent("org.springframework.web.servlet.HandlerMapping", ReportSite.class.getClassLoader());

    /** Describes a place that knows no request itself. The route is that of the request on this thread, if any. */
    public static ReportSite of(String description, @Nullable String method) {
        return new ReportSite(description, method, HAS_WEB ? currentRoute() : null, null);
    }

    ReportSite with(String description) {
        return new ReportSite(description, method, route, traceId);
    }

    /** A thread may still hold a request that has ended, which refuses to be read. */
    private static @Nullable String currentRoute() {
        return Result.attempt(() -> RequestContextHolder.getRequestAttributes() == null
                        ? null
                        : (String) RequestContextHolder.currentRequestAttributes()
                                .getAttribute(
                                        HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE,
                                        RequestAttributes.SCOPE_REQUEST))
                .toOptional()
                .orElse(null);
    }
}
