package dev.risky.spring.web;

import static java.util.Objects.requireNonNullElse;

import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.Relayed;
import dev.risky.spring.report.Report;
import dev.risky.spring.report.Reports;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.util.CollectionUtils;

/** Hands an error to the container, which looks for the application's page. If there is none, the error comes back. */
final class ErrorDispatch {

    private static final String PENDING = ErrorDispatch.class.getName() + ".pending";

    /** Jetty 12.1 reads the standard attribute from one of its own. */
    private static final List<String> EXCEPTION =
            List.of(RequestDispatcher.ERROR_EXCEPTION, "org.eclipse.jetty.server.error_exception");

    private final Reports reports;
    private final ErrorCatalogue catalogue;
    private final FaultReporter faults;

    ErrorDispatch(Reports reports, ErrorCatalogue catalogue, FaultReporter faults) {
        this.reports = reports;
        this.catalogue = catalogue;
        this.faults = faults;
    }

    static @Nullable Object pending(HttpServletRequest request) {
        return request.getAttribute(PENDING);
    }

    /** For an error that Spring or the container is about to send there itself. */
    Report expect(Thrown thrown, HttpServletRequest request) {
        Object error = Relayed.onward(thrown.error());
        Report report =
                reports.describe(error, Requests.locale(request), HandlerResult.viewOf(Requests.handler(request)));
        request.setAttribute(PENDING, error);
        faults.report(error, report, request);
        return report;
    }

    void send(Thrown thrown, HttpServletRequest request, HttpServletResponse response) throws IOException {
        Report report = expect(thrown, request);
        ProblemHead.clear(report.status(), response);
        ProblemHead.put(thrown.headers(), response);
        ProblemHead.add(new HttpHeaders(CollectionUtils.toMultiValueMap(report.headers())), response);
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
                    .ifPresent(cause -> EXCEPTION.forEach(name -> request.setAttribute(name, cause)));
        }
    }

    /** What the page would be told if the exception had reached the container. Tomcat leaves that to the exception. */
    private static @Nullable String containersMessage(Throwable thrown, HttpServletRequest request) {
        return request.getServletContext().getServerInfo().startsWith("jetty") ? thrown.toString() : null;
    }
}
