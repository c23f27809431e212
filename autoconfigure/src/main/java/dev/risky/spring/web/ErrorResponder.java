package dev.risky.spring.web;

import dev.risky.Result;
import dev.risky.spring.http.CommittedResponseException;
import dev.risky.spring.http.ProblemBuilder;
import dev.risky.spring.http.RequestErrorReporter;
import dev.risky.spring.http.ResolvedError;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.RemoteErrors;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.http.HttpHeaders;

/** The one way by which an error reaches the client. */
final class ErrorResponder {

    private final ResultConverter converter;
    private final ErrorWriter writer;
    private final ErrorDispatch dispatch;
    private final ErrorCatalogue catalogue;
    private final ProblemBuilder problems;

    ErrorResponder(ResultConverter converter, ErrorWriter writer, ProblemBuilder problems, ErrorCatalogue catalogue) {
        this.problems = problems;
        this.dispatch = new ErrorDispatch(problems, catalogue);
        this.converter = converter;
        this.writer = writer;
        this.catalogue = catalogue;
    }

    /** For an Err that a handler gave, inside entities with these headers. */
    void answer(Result.Err<?, ?> err, HttpHeaders around, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        RequestErrorReporter.noteSource(err, new ServletExchange(request));
        new ServletResponseHeaders(response).keep(around);
        answer(new ResolvedError(err.error()), request, response);
    }

    /** For the Err of a handler that renders a view. A browser gets the application's error page. */
    void answerForPage(Result.Err<?, ?> err, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        if (new ServletExchange(request).asksForHtml()
                && !response.isCommitted()
                && request.getDispatcherType() != DispatcherType.ERROR) {
            RequestErrorReporter.noteSource(err, new ServletExchange(request));
            dispatch.send(new ResolvedError(err.error()), request, response);
        } else {
            answer(err, HttpHeaders.EMPTY, request, response);
        }
    }

    ErrorDispatch dispatch() {
        return dispatch;
    }

    /**
     * Answers whatever the client accepts. A hang-up that {@code @Risky} made an Err of is no fault, and gets nothing.
     *
     * @throws CommittedResponseException if it is too late to answer
     */
    void answer(ResolvedError thrown, HttpServletRequest request, HttpServletResponse response) throws IOException {
        Object error = thrown.error();
        if (response.isCommitted()) {
            // The container includes its error page only once it has a reason to drop the connection.
            if (request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) != null
                    || catalogue
                            .causeOf(error)
                            .filter(cause -> ClientDisconnects.is(cause, response))
                            .isPresent()) {
                return;
            }
            throw problems.reportUnsent(error, new ServletExchange(request));
        }
        writer.write(converter.toErrorResponse(RemoteErrors.masked(error), request), thrown.headers(), response);
    }
}
