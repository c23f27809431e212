package dev.risky.spring.web;

import dev.risky.Failure;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorVariant;
import dev.risky.spring.problem.HttpStatuses;
import dev.risky.spring.problem.Relayed;
import dev.risky.spring.web.ThrownErrors.Thrown;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.util.ClassUtils;
import org.springframework.web.servlet.View;

/**
 * Lets the application's own error pages answer an error that is no Err. Only the container's error dispatch knows
 * whether there is one, so a browser's error is sent there, and comes back here if it ends at Boot's whitelabel page.
 */
final class ErrorPages {

    private static final String PENDING = ErrorPages.class.getName() + ".pending";

    private final ErrorResponder responder;
    private final ThrownErrors errors;
    private final ErrorCatalogue catalogue;
    private final FaultReporter faults;
    private final boolean ownErrorController;

    ErrorPages(
            ErrorResponder responder,
            ThrownErrors errors,
            ErrorCatalogue catalogue,
            FaultReporter faults,
            boolean ownErrorController) {
        this.responder = responder;
        this.errors = errors;
        this.catalogue = catalogue;
        this.faults = faults;
        this.ownErrorController = ownErrorController;
    }

    /** Whether the application has replaced Boot's controller for {@code /error}. It moved between the Boot lines. */
    static boolean hasOwnErrorController(ConfigurableListableBeanFactory beans) {
        ClassLoader loader = beans.getBeanClassLoader();
        return Stream.of(
                        "org.springframework.boot.web.servlet.error.ErrorController",
                        "org.springframework.boot.webmvc.error.ErrorController")
                .filter(name -> ClassUtils.isPresent(name, loader))
                .flatMap(name -> Arrays.stream(beans.getBeanNamesForType(ClassUtils.resolveClassName(name, loader))))
                .map(beans::getType)
                .anyMatch(type -> type != null && !type.getName().startsWith("org.springframework.boot."));
    }

    static boolean isWhitelabel(Object bean) {
        return bean instanceof View && bean.getClass().getName().endsWith(".ErrorMvcAutoConfiguration$StaticView");
    }

    boolean mayAnswer(HttpServletRequest request) {
        String accepted = request.getHeader(HttpHeaders.ACCEPT);
        return ownErrorController || (accepted != null && accepted.contains(MediaType.TEXT_HTML_VALUE));
    }

    void answer(Thrown thrown, HttpServletRequest request, HttpServletResponse response) throws IOException {

        Object error = Relayed.onward(thrown.error());
        if (!mayAnswer(request)) {
            responder.answer(thrown, request, response);
            return;
        }
        ProblemHead.put(thrown.headers(), response);
        ErrorVariant variant = catalogue.variantOf(error);
        request.setAttribute(PENDING, error);
        if (variant.status() >= 500) {
            faults.report(error, request);
        }
        if (variant.status() == 500) {
            // The container picks a page by this exception's type.
            variant.cause(error).ifPresent(cause -> request.setAttribute(RequestDispatcher.ERROR_EXCEPTION, cause));
        }
        response.sendError(variant.status(), error instanceof Failure failure ? failure.message() : variant.title());
    }

    /** Answers the container's error dispatch with a problem. */
    void answerDispatch(HttpServletRequest request, HttpServletResponse response) throws IOException {
        int status = request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) instanceof Integer sent ? sent : 500;
        Object error = request.getAttribute(PENDING);
        if (error == null
                && status == 500
                && request.getAttribute(RequestDispatcher.ERROR_EXCEPTION) instanceof Throwable thrown) {
            error = errors.uncaught(thrown, request).error();
        }
        if (error != null || HttpStatuses.isError(status)) {
            // Rendering a view sets a locale, and with it a charset, which JSON does not take.
            response.setCharacterEncoding((String) null);
            responder.answer(new Thrown(error != null ? error : HttpStatuses.failure(status)), request, response);
        }
    }
}
