package dev.risky.spring.web;

import static java.util.Objects.requireNonNullElse;

import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.http.ProblemBuilder;
import dev.risky.spring.http.ResolvedError;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.RemoteErrors;
import dev.risky.spring.report.ErrorReport;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.util.CollectionUtils;

/** Hands an error to the container, which looks for the application's page. If there is none, the error comes back. */
final class ErrorDispatch {

    private static final String PENDING = ErrorDispatch.class.getName() + ".pending";

    private final ProblemBuilder problems;
    private final ErrorCatalogue catalogue;

    ErrorDispatch(ProblemBuilder problems, ErrorCatalogue catalogue) {
        this.problems = problems;
        this.catalogue = catalogue;
    }

    static @Nullable Object pending(HttpServletRequest request) {
        return request.getAttribute(PENDING);
    }

    /** For an error that Spring or the container is about to send there itself. */
    ErrorReport expect(ResolvedError thrown, HttpServletRequest request) {
        Object error = RemoteErrors.masked(thrown.error());
        request.setAttribute(PENDING, error);
        return problems.report(error, new ServletExchange(request));
    }

    void send(ResolvedError thrown, HttpServletRequest request, HttpServletResponse response) throws IOException {
        ErrorReport report = expect(thrown, request);
        ServletResponseHeaders head = new ServletResponseHeaders(response);
        head.clear(report.status());
        head.put(thrown.headers());
        head.add(new HttpHeaders(CollectionUtils.toMultiValueMap(report.headers())));
        Throwable foreign = thrown.foreign();
        response.sendError(
                report.status(),
                foreign != null
                        ? containersMessage(foreign, request)
                        : requireNonNullElse(report.detail(), report.title()));
        if (report.status() == 500) {
            // The container picks a page by this exception's type. Jetty's sendError clears it.
            Optional.ofNullable(foreign)
                    .or(() -> catalogue.causeOf(report.error()))
                    .ifPresent(cause -> {
                        request.setAttribute(RequestDispatcher.ERROR_EXCEPTION, cause);
                        if (RiskyWebAutoConfiguration.HAS_JETTY) {
                            request.setAttribute(String.valueOf(ForeignMember.JETTY_ERROR_EXCEPTION.get(null)), cause);
                        }
                    });
        }
    }

    /** What the page would be told if the exception had reached the container. Tomcat leaves that to the exception. */
    private static @Nullable String containersMessage(Throwable thrown, HttpServletRequest request) {
        return request.getServletContext().getServerInfo().startsWith("jetty") ? thrown.toString() : null;
    }
}
