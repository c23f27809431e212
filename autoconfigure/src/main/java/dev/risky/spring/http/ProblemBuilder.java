package dev.risky.spring.http;

import dev.risky.Violation;
import dev.risky.spring.Internal;
import dev.risky.spring.PropertyLookup;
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
import java.util.function.Consumer;
import org.springframework.context.ApplicationContext;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;

/** Creates the problem for an error. Each call counts one problem, and logs it if it is a 5xx. */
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
    private final RequestErrorReporter reporter;
    private final List<ErrorResponseProblemCustomizer> builtInCustomizers;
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
        this.reporter = new RequestErrorReporter(reporter, catalogue);
        this.builtInCustomizers = PropertyLookup.isEnabled(WebProperties.ALL_ERRORS, context.getEnvironment(), true)
                ? List.of(new ErrorResponseProblemCustomizer(context))
                : List.of();
        this.listeners =
                context.getBeanProvider(ProblemListener.class).orderedStream().toList();
    }

    /** Returns the reporter, for an error that gets no problem because a page answers it or the response is committed. */
    public RequestErrorReporter reporter() {
        return reporter;
    }

    /** Returns the problem for an error, with its status and headers. An error with no mapping gives an opaque 500. */
    public <C> ResponseEntity<ProblemDetail> create(
            Object error, Exchange request, List<C> customizers, Customizing<C> customizing) {
        ErrorReport report = reporter.report(error, request);
        FlatProblemDetail problem = problemOf(report, request);
        problem.setInstance(request.path());
        // The application's customizers run last, so that they can override the built-in ones.
        customize(builtInCustomizers, customizer -> customizer.customize(problem, report.error(), request));
        customize(customizers, customizer -> customizing.apply(customizer, problem, report.error()));
        problem.setStatus(report.status());
        listeners.forEach(listener -> listener.onProblem(request, report.status(), report.code()));
        return withHeaders(report).body(problem);
    }

    private static <C> void customize(List<C> customizers, Consumer<C> call) {
        for (C customizer : customizers) {
            try {
                call.accept(customizer);
            } catch (RuntimeException broken) {
                log.error(
                        "The ProblemCustomizer " + customizer.getClass().getName()
                                + " failed; the problem is sent without it.",
                        broken);
            }
        }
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

    /** Caches the URI only for the codes that are known in advance, so that the cache is bounded. */
    private URI typeOf(String code, Exchange request) {
        if (properties.typePages() || !catalogue.isForeseen(code)) {
            return properties.typeOf(code, request.contextPath());
        }
        return types.computeIfAbsent(code, same -> properties.typeOf(code, ""));
    }

    private Map<String, String> entry(Violation violation, Exchange request) {
        Map<String, String> entry = new LinkedHashMap<>(locator.locate(
                violation.path(),
                request.handler(),
                name -> request.parameters().containsKey(name)));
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
