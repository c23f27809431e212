package dev.risky.spring.web;

import dev.risky.Failure;
import dev.risky.Violation;
import dev.risky.spring.report.Report;
import dev.risky.spring.report.Reports;
import jakarta.servlet.http.HttpServletRequest;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;

/** Makes the problem for an error. Each call counts one problem, and logs it if it is a 5xx. */
public final class ProblemFactory {

    private static final Log log = LogFactory.getLog(ProblemFactory.class);

    private final Reports reports;
    private final WebProperties properties;
    private final ViolationLocator locator;
    private final FaultReporter faults;
    private final List<ProblemCustomizer> customizers;
    private final List<ProblemListener> listeners;

    ProblemFactory(
            Reports reports,
            WebProperties properties,
            ViolationLocator locator,
            FaultReporter faults,
            List<ProblemCustomizer> customizers,
            List<ProblemListener> listeners) {
        this.reports = reports;
        this.properties = properties;
        this.locator = locator;
        this.faults = faults;
        this.customizers = customizers;
        this.listeners = listeners;
    }

    /** The problem for an error, with its status and headers. An error with no mapping gives an opaque 500. */
    public ResponseEntity<ProblemDetail> create(Object error, HttpServletRequest request) {
        Report report =
                reports.describe(error, Requests.locale(request), HandlerResult.viewOf(Requests.handler(request)));
        FlatProblem problem = problemOf(report, request);
        int status = report.status();
        if (status >= 500) {
            problem.setProperty("errorId", faults.report(report.error(), request));
        }
        customize(problem, report.error(), request);
        problem.setStatus(status);
        listeners.forEach(listener -> listener.onProblem(request, status, report.code()));
        return withHeaders(ResponseEntity.status(status), status, report.error())
                .body(problem);
    }

    private FlatProblem problemOf(Report report, HttpServletRequest request) {
        FlatProblem problem = new FlatProblem(report.status());
        problem.setType(properties.typeOf(report.code(), request.getContextPath()));
        problem.setTitle(report.title());
        problem.setDetail(report.detail());
        problem.setInstance(Requests.path(request));
        problem.setProperty("code", report.code());
        report.members().forEach(problem::setProperty);
        List<Violation> violations = report.violations();
        if (!violations.isEmpty()) {
            problem.setProperty(
                    "errors",
                    violations.stream()
                            .limit(properties.maxViolations())
                            .map(violation -> entry(violation, request))
                            .toList());
        }
        if (violations.size() > properties.maxViolations()) {
            problem.setProperty("errorsOmitted", violations.size() - properties.maxViolations());
        }
        return problem;
    }

    private Map<String, String> entry(Violation violation, HttpServletRequest request) {
        ViolationLocator.Place place = locator.locate(violation.path(), request);
        Map<String, String> entry = new LinkedHashMap<>();
        entry.put(place.member(), place.value());
        entry.put("code", violation.code());
        entry.put("detail", violation.message());
        return entry;
    }

    private void customize(ProblemDetail problem, Object error, HttpServletRequest request) {
        for (ProblemCustomizer customizer : customizers) {
            try {
                customizer.customize(problem, error, request);
            } catch (RuntimeException broken) {
                log.error(
                        "The ProblemCustomizer " + customizer.getClass().getName()
                                + " failed; the problem is sent without it.",
                        broken);
            }
        }
    }

    private ResponseEntity.BodyBuilder withHeaders(ResponseEntity.BodyBuilder response, int status, Object error) {
        if (status == 401) {
            response.header(HttpHeaders.WWW_AUTHENTICATE, properties.wwwAuthenticate());
        }
        if (error instanceof Failure failure) {
            // Rounded up: a client that comes back early is refused again.
            failure.retryAfter()
                    .ifPresent(wait -> response.header(
                            HttpHeaders.RETRY_AFTER,
                            Long.toUnsignedString(wait.getSeconds() + (wait.getNano() > 0 ? 1 : 0))));
        }
        return response.contentType(MediaType.APPLICATION_PROBLEM_JSON);
    }
}
