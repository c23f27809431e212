package dev.risky.spring.web;

import dev.risky.Failure;
import dev.risky.Violation;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorVariant;
import dev.risky.spring.problem.HttpStatuses;
import dev.risky.spring.problem.Relayed;
import dev.risky.spring.problem.ViolationPaths;
import jakarta.servlet.http.HttpServletRequest;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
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
    private static final Failure OPAQUE = HttpStatuses.failure(500);

    private final ErrorCatalogue catalogue;
    private final WebProperties properties;
    private final ProblemText text;
    private final ViolationLocator locator;
    private final FaultReporter faults;
    private final List<ProblemCustomizer> customizers;
    private final List<ProblemListener> listeners;

    ProblemFactory(
            ErrorCatalogue catalogue,
            WebProperties properties,
            ProblemText text,
            ViolationLocator locator,
            FaultReporter faults,
            List<ProblemCustomizer> customizers,
            List<ProblemListener> listeners) {
        this.catalogue = catalogue;
        this.properties = properties;
        this.text = text;
        this.locator = locator;
        this.faults = faults;
        this.customizers = customizers;
        this.listeners = listeners;
    }

    /** The problem for an error, with its status and headers. An error with no mapping gives an opaque 500. */
    public ResponseEntity<ProblemDetail> create(Object error, HttpServletRequest request) {
        return problemFor(Relayed.onward(error), request);
    }

    private ResponseEntity<ProblemDetail> problemFor(Object error, HttpServletRequest request) {
        ErrorVariant variant = catalogue.variantOf(error);
        Object shown = variant.isMapped() ? error : OPAQUE;
        ErrorVariant shownVariant = variant.isMapped() ? variant : catalogue.variantOf(OPAQUE);
        FlatProblem problem;
        try {
            problem = describe(shown, shownVariant, request);
        } catch (RuntimeException unwritable) {
            if (error instanceof Failure failure
                    && failure.status() == 500
                    && failure.violations().isEmpty()) {
                throw unwritable;
            }
            return create(Failure.unexpected(unwritable).withNote("Could not describe a " + variant.name()), request);
        }
        int status = shownVariant.status();
        if (status >= 500) {
            problem.setProperty("errorId", faults.report(error, variant, request));
        }
        customize(problem, error, request);
        problem.setStatus(status);
        listeners.forEach(listener -> listener.onProblem(request, status, shownVariant.code()));
        return withHeaders(ResponseEntity.status(status), status, shown).body(problem);
    }

    private FlatProblem describe(Object error, ErrorVariant variant, HttpServletRequest request) {
        Locale locale = Requests.locale(request);
        FlatProblem problem = new FlatProblem(variant.status());
        problem.setType(properties.typeOf(variant.code(), request.getContextPath()));
        problem.setTitle(text.title(variant, locale));
        problem.setDetail(text.detail(variant, error, locale));
        problem.setInstance(Requests.path(request));
        problem.setProperty("code", variant.code());
        variant.memberValues(error).forEach(problem::setProperty);
        if (error instanceof Failure failure && !failure.violations().isEmpty()) {
            List<Violation> violations = ViolationPaths.sorted(failure.violations().stream());
            problem.setProperty(
                    "errors",
                    violations.stream()
                            .limit(properties.maxViolations())
                            .map(violation -> entry(violation, request, locale))
                            .toList());
            if (violations.size() > properties.maxViolations()) {
                problem.setProperty("errorsOmitted", violations.size() - properties.maxViolations());
            }
        }
        return problem;
    }

    private Map<String, String> entry(Violation violation, HttpServletRequest request, Locale locale) {
        ViolationLocator.Place place = locator.locate(violation.path(), request);
        Map<String, String> entry = new LinkedHashMap<>();
        entry.put(place.member(), place.value());
        entry.put("code", violation.code());
        entry.put("detail", text.message(violation, locale));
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
