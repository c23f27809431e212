package dev.risky.spring.web;

import static java.util.Objects.requireNonNullElse;

import dev.risky.Result;
import dev.risky.spring.Causes;
import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.http.CommittedResponseException;
import dev.risky.spring.http.Exchange;
import dev.risky.spring.http.RequestErrorReporter;
import dev.risky.spring.http.ResolvedError;
import dev.risky.spring.problem.RemoteErrors;
import dev.risky.spring.report.ErrorReport;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** Sends every error of a Spring MVC application, either as a response or to the container's error dispatch. */
record ErrorResponder(ResultConverter converter, ErrorWriter writer, RequestErrorReporter reporter) {

    /** The request attribute that holds the error for which the container is looking for a page. */
    static final String PENDING_ERROR = ErrorResponder.class.getName() + ".pending";

    /**
     * Returns whether the exception shows that the client has left. Only the type counts, because a lost connection to
     * another service says "Broken pipe" too.
     */
    static boolean isClientGone(Throwable thrown, HttpServletResponse response) {
        return response.isCommitted() ? Causes.mayBeHangUp(thrown) : Causes.isHangUp(thrown);
    }

    /**
     * Answers an Err that a handler returned.
     *
     * @param around the headers of the entities around the Err
     * @param allowsPage whether a browser may get the application's error page
     */
    void answer(
            Result.Err<?, ?> err,
            HttpHeaders around,
            boolean allowsPage,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        Exchange exchange = new ServletExchange(request);
        RequestErrorReporter.noteSource(err, exchange);
        new ServletResponseHeaders(response).keep(around);
        boolean wantsPage = allowsPage && request.getDispatcherType() != DispatcherType.ERROR && exchange.asksForHtml();
        answer(new ResolvedError(err.error()), wantsPage, request, response);
    }

    /**
     * Answers an error. If {@code @Risky} has converted a client's disconnect to an Err, nothing is sent or logged.
     *
     * @throws CommittedResponseException if the response is already committed
     */
    void answer(ResolvedError thrown, boolean wantsPage, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        Object error = thrown.error();
        if (response.isCommitted()) {
            // The container includes its error page in a committed response only when it is about to drop the
            // connection.
            boolean isBeingDropped = request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) != null;
            if (!isBeingDropped
                    && causeOf(error)
                            .filter(cause -> isClientGone(cause, response))
                            .isEmpty()) {
                throw reporter.reportUnsent(error, new ServletExchange(request));
            }
        } else if (wantsPage) {
            dispatch(thrown, request, response);
        } else {
            writer.write(converter.toErrorResponse(RemoteErrors.masked(error), request), thrown.headers(), response);
        }
    }

    /** Reports an error that is about to reach the error dispatch, and keeps the error in case no page is found. */
    ErrorReport prepareDispatch(ResolvedError thrown, HttpServletRequest request) {
        Object error = RemoteErrors.masked(thrown.error());
        request.setAttribute(PENDING_ERROR, error);
        return reporter.report(error, new ServletExchange(request));
    }

    /** Hands the error to the container, with the message and exception that the container would give its page. */
    private void dispatch(ResolvedError thrown, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        ErrorReport report = prepareDispatch(thrown, request);
        new ServletResponseHeaders(response).prepareForPage(report, thrown.headers());
        Throwable foreign = thrown.foreign();
        String message = foreign != null
                ? containerMessage(foreign, request)
                : requireNonNullElse(report.detail(), report.title());
        response.sendError(report.status(), message);
        Throwable cause = foreign != null ? foreign : causeOf(report.error()).orElse(null);
        if (report.status() == 500 && cause != null) {
            // The container picks a page by this exception's type. Jetty's sendError clears the attribute.
            request.setAttribute(RequestDispatcher.ERROR_EXCEPTION, cause);
            if (RiskyWebAutoConfiguration.HAS_JETTY) {
                request.setAttribute(String.valueOf(ForeignMember.JETTY_ERROR_EXCEPTION.get(null)), cause);
            }
        }
    }

    /** Jetty gives a page the text of an uncaught exception. Tomcat gives no message, so Boot reads the exception. */
    private static @Nullable String containerMessage(Throwable thrown, HttpServletRequest request) {
        return request.getServletContext().getServerInfo().startsWith("jetty") ? thrown.toString() : null;
    }

    private Optional<Throwable> causeOf(Object error) {
        return reporter.catalogue().causeOf(error);
    }
}
