package dev.risky.spring.web;

import dev.risky.Violation;
import dev.risky.spring.report.Report;
import dev.risky.spring.report.Reports;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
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
        Iterator<String> errorIds = faults.report(error, report, request).iterator();
        FlatProblem problem = problemOf(report, errorIds, request);
        problem.setInstance(Requests.path(request));
        int status = report.status();
        customize(problem, report.error(), request);
        problem.setStatus(status);
        listeners.forEach(listener -> listener.onProblem(request, status, report.code()));
        return withHeaders(report).body(problem);
    }

    private FlatProblem problemOf(Report report, Iterator<String> errorIds, HttpServletRequest request) {
        FlatProblem problem = new FlatProblem(report.status());
        problem.setType(properties.typeOf(report.code(), request.getContextPath()));
        problem.setTitle(report.title());
        problem.setDetail(report.detail());
        problem.setProperty("code", report.code());
        report.members().forEach(problem::setProperty);
        list(problem, "errors", report.violations(), violation -> entry(violation, request));
        if (report.status() >= 500) {
            problem.setProperty("errorId", errorIds.next());
        }
        list(
                problem,
                "problems",
                report.others(),
                other -> problemOf(other, errorIds, request).members());
        return problem;
    }

    private <T> void list(ProblemDetail problem, String member, List<T> items, Function<T, Object> entry) {
        if (!items.isEmpty()) {
            problem.setProperty(
                    member,
                    items.stream().limit(properties.maxViolations()).map(entry).toList());
        }
        if (items.size() > properties.maxViolations()) {
            problem.setProperty(member + "Omitted", items.size() - properties.maxViolations());
        }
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

    private ResponseEntity.BodyBuilder withHeaders(Report report) {
        ResponseEntity.BodyBuilder response = ResponseEntity.status(report.status());
        report.headers().forEach((name, values) -> response.header(name, values.toArray(String[]::new)));
        if (report.status() == 401
                && report.headers().keySet().stream().noneMatch(HttpHeaders.WWW_AUTHENTICATE::equalsIgnoreCase)) {
            response.header(HttpHeaders.WWW_AUTHENTICATE, properties.wwwAuthenticate());
        }
        return response.contentType(MediaType.APPLICATION_PROBLEM_JSON);
    }
}
