package dev.risky.spring.http;

import static java.util.Objects.requireNonNull;

import dev.risky.Violation;
import dev.risky.spring.Internal;
import dev.risky.spring.SafeLog;
import dev.risky.spring.json.ApplicationJson;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.report.ErrorReport;
import dev.risky.spring.report.ErrorReporter;
import dev.risky.spring.validation.ViolationLocator;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.context.ApplicationContext;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;

/** Makes the problem for an error. Each call counts one problem, and logs it if it is a 5xx. */
@Internal
public final class ProblemBuilder {

    private static final SafeLog log = SafeLog.of(ProblemBuilder.class);

    /** Calls one of a web stack's customizers. */
    @FunctionalInterface
    public interface Customizing<C> {
        void apply(C customizer, ProblemDetail problem, Object error);
    }

    private final Map<String, URI> types = new ConcurrentHashMap<>();
    private final ErrorCatalogue catalogue;

    private final WebProperties properties;
    private final ViolationLocator locator;
    private final RequestErrorReporter faults;

    private final List<ProblemListener> listeners;

    public ProblemBuilder(
            ErrorCatalogue catalogue,
            ErrorReporter reporter,
            WebProperties properties,
            ApplicationJson json,
            ApplicationContext context) {
        this.catalogue = catalogue;

        this.properties = properties;
        this.locator = new ViolationLocator(json);
        this.faults = new RequestErrorReporter(reporter, catalogue);
        this.listeners =
                context.getBeanProvider(ProblemListener.class).orderedStream().toList();
    }

    /** For an error that a page answers. It is logged as its problem would be. */
    public ErrorReport report(Object error, Exchange request) {
        return faults.report(error, request);
    }

    /** For an error that comes after the response is committed. It is logged, and the caller must pass the exception to the server. */
    public CommittedResponseException reportUnsent(Object error, Exchange request) {
        return new CommittedResponseException(
                requireNonNull(faults.reportUnsent(error, request).errorId()));
    }

    /** The problem for an error, with its status and headers. An error with no mapping gives an opaque 500. */
    public <C> ResponseEntity<ProblemDetail> create(
            Object error, Exchange request, List<C> customizers, Customizing<C> customizing) {
        ErrorReport report = faults.report(error, request);
        FlatProblemDetail problem = problemOf(report, request);
        problem.setInstance(request.path());
        int status = report.status();
        for (C customizer : customizers) {
            try {
                customizing.apply(customizer, problem, report.error());
            } catch (RuntimeException broken) {
                log.error(
                        "The ProblemCustomizer " + customizer.getClass().getName()
                                + " failed; the problem is sent without it.",
                        broken);
            }
        }
        problem.setStatus(status);
        listeners.forEach(listener -> listener.onProblem(request, status, report.code()));
        return withHeaders(report).body(problem);
    }

    private FlatProblemDetail problemOf(ErrorReport report, Exchange request) {
        FlatProblemDetail problem = new FlatProblemDetail(report.status());
        problem.setType(typeOf(report.code(), request));
        problem.setTitle(report.title());
        problem.setDetail(report.detail());
        problem.setProperty("code", report.code());
        report.members().forEach(problem::setProperty);
        report.listViolations(properties.maxViolations(), violation -> entry(violation, request), problem::setProperty);
        if (report.isFault()) {
            problem.setProperty("errorId", report.errorId());
        }
        report.listOthers(
                properties.maxViolations(), other -> problemOf(other, request).members(), problem::setProperty);
        return problem;
    }

    /** Kept only for the codes that are foreseen, which are bounded. */
    private URI typeOf(String code, Exchange request) {
        if (properties.typePages() || !catalogue.isForeseen(code)) {
            return properties.typeOf(code, request.contextPath());
        }
        URI known = types.get(code);
        return known != null ? known : types.computeIfAbsent(code, same -> properties.typeOf(code, ""));
    }

    private Map<String, String> entry(Violation violation, Exchange request) {
        ViolationLocator.Place place = locator.locate(
                violation.path(),
                request.handler(),
                name -> request.parameters().containsKey(name));
        Map<String, String> entry = new LinkedHashMap<>();
        entry.put(place.member(), place.value());
        entry.put("code", violation.code());
        entry.put("detail", violation.message());
        return entry;
    }

    private ResponseEntity.BodyBuilder withHeaders(ErrorReport report) {
        ResponseEntity.BodyBuilder response = ResponseEntity.status(report.status());
        report.headers().forEach((name, values) -> response.header(name, values.toArray(String[]::new)));
        if (report.status() == 401
                && report.headers().keySet().stream().noneMatch(HttpHeaders.WWW_AUTHENTICATE::equalsIgnoreCase)) {
            response.header(HttpHeaders.WWW_AUTHENTICATE, properties.wwwAuthenticate());
        }
        return response.header(HttpHeaders.CONTENT_TYPE, MediaType.APPLICATION_PROBLEM_JSON_VALUE);
    }
}
