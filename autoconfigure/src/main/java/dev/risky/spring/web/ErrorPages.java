package dev.risky.spring.web;

import dev.risky.spring.http.ExceptionErrorResolver;
import dev.risky.spring.http.ResolvedError;
import dev.risky.spring.problem.HttpStatuses;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/**
 * Lets the application's own error pages answer an exception. Only the container's error dispatch can tell whether a
 * page exists, so a browser's error is sent there. The error comes back here if the dispatch ends at Boot's whitelabel
 * page.
 */
record ErrorPages(ErrorResponder responder, ExceptionErrorResolver errors, boolean ownErrorController) {

    boolean mayAnswer(HttpServletRequest request) {
        return ownErrorController || new ServletExchange(request).asksForHtml();
    }

    /**
     * Returns whether Spring or the container should dispatch this exception, so that a page gets its usual model. If
     * so, the error is reported here.
     */
    boolean leavesToContainer(ResolvedError thrown, HttpServletRequest request) {
        boolean isLeft = thrown.foreign() != null && mayAnswer(request);
        if (isLeft) {
            responder.prepareDispatch(thrown, request);
        }
        return isLeft;
    }

    void answer(ResolvedError thrown, HttpServletRequest request, HttpServletResponse response) throws IOException {
        responder.answer(thrown, mayAnswer(request), request, response);
    }

    /** Answers the container's error dispatch with a problem. */
    void answerDispatch(HttpServletRequest request, HttpServletResponse response) throws IOException {
        int status = request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) instanceof Integer sent ? sent : 500;
        Object error = request.getAttribute(ErrorResponder.PENDING_ERROR);
        if (error == null
                && status == 500
                && request.getAttribute(RequestDispatcher.ERROR_EXCEPTION) instanceof Throwable thrown) {
            error = errors.uncaught(thrown, new ServletExchange(request)).error();
        }
        if (error != null || HttpStatuses.isError(status)) {
            // Rendering a view sets a locale, and with it a charset, which JSON does not take.
            response.setCharacterEncoding((String) null);
            responder.answer(
                    new ResolvedError(error != null ? error : HttpStatuses.failure(status)), false, request, response);
        }
    }
}
