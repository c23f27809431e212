package dev.risky.spring.web;

import dev.risky.ErrException;
import dev.risky.spring.Causes;
import dev.risky.spring.SafeLog;
import dev.risky.spring.http.CommittedResponseException;
import dev.risky.spring.http.ExceptionErrorResolver;
import dev.risky.spring.http.ResolvedError;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.ConversionNotSupportedException;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.http.converter.HttpMessageNotWritableException;
import org.springframework.validation.method.MethodValidationException;
import org.springframework.web.context.request.async.AsyncRequestTimeoutException;
import org.springframework.web.multipart.MultipartException;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.util.DisconnectedClientHelper;

/** Answers exceptions after the application's {@code @ExceptionHandler}s, and before Spring's default resolvers. */
final class ProblemHandlerExceptionResolver implements HandlerExceptionResolver {

    /** The request attribute that says that a handler has thrown an exception which Spring Security will answer. */
    static final String DENIED = ProblemHandlerExceptionResolver.class.getName() + ".denied";

    private static final SafeLog log = SafeLog.of(ProblemHandlerExceptionResolver.class);

    private final ExceptionErrorResolver errors;
    private final ErrorPages pages;

    ProblemHandlerExceptionResolver(ExceptionErrorResolver errors, ErrorPages pages) {
        this.errors = errors;
        this.pages = pages;
    }

    @Override
    public @Nullable ModelAndView resolveException(
            HttpServletRequest request, HttpServletResponse response, @Nullable Object handler, Exception exception) {
        if (request.getDispatcherType() == DispatcherType.ERROR) {
            return null;
        }
        passToContainer(exception);
        if (isHangUp(exception, response)) {
            return new ModelAndView();
        }
        if (Causes.isSecurityDenial(exception)) {
            request.setAttribute(DENIED, true);
        }
        if (exception instanceof AsyncRequestTimeoutException && response.isCommitted()) {
            // Spring logs the time-out and ends the stream cleanly, which a client of server-sent events relies on.
            return null;
        }
        ResolvedError known =
                errors.known(exception, new ServletExchange(request)).orElse(null);
        if (known == null) {
            return isSwallowedBySpring(exception) || (response.isCommitted() && errors.isOurs(exception))
                    ? answer(errors.uncaught(exception, new ServletExchange(request)), exception, request, response)
                    : null;
        }
        return !response.isCommitted() && pages.leavesToThem(known, request)
                ? null
                : answer(known, exception, request, response);
    }

    /** Answers what is Risky's before an {@code @ExceptionHandler} that does not name it can. */
    @Nullable
    ModelAndView resolveAhead(
            ExceptionHandlers handlers,
            HttpServletRequest request,
            HttpServletResponse response,
            @Nullable Object handler,
            Exception exception) {
        passToContainer(exception);
        if (request.getDispatcherType() == DispatcherType.ERROR || !errors.isOurs(exception)) {
            return null;
        }
        Throwable ours = errors.unwrap(exception);
        if (handlers.name(exception, handler, request)
                || handlers.name(ours, handler, request)
                || !handlers.take(exception, handler)) {
            return null;
        }
        if (ours instanceof ErrException carrier
                && carrier.error() instanceof Exception carried
                && handlers.name(carried, handler, request)) {
            return handlers.resolver().resolveException(request, response, handler, carried);
        }
        return isHangUp(exception, response)
                ? new ModelAndView()
                : answer(errors.uncaught(exception, new ServletExchange(request)), exception, request, response);
    }

    /** No other resolver may see it: a catch-all would add its text to the half body, and end the response cleanly. */
    private static void passToContainer(Exception exception) {
        if (exception instanceof CommittedResponseException committed) {
            UncheckedIOException unchecked = new UncheckedIOException(committed.getMessage(), committed);
            unchecked.setStackTrace(committed.getStackTrace());
            throw unchecked;
        }
    }

    /** A body that was cut off is a 400, to whoever may still be listening. */
    private static boolean isHangUp(Exception exception, HttpServletResponse response) {
        boolean isHangUp = ClientDisconnects.is(exception, response) && !isAboutTheBody(exception);
        if (isHangUp) {
            log.debug("The client hung up", exception);
        }
        return isHangUp;
    }

    private static boolean isAboutTheBody(Exception exception) {
        return exception instanceof HttpMessageNotReadableException || exception instanceof MultipartException;
    }

    private ModelAndView answer(
            ResolvedError thrown, Exception exception, HttpServletRequest request, HttpServletResponse response) {
        if (response.isCommitted() && !errors.isOurs(exception)) {
            if (isAboutTheBody(exception)) {
                return new ModelAndView();
            }
            // The container logs it and drops the connection, so that the client cannot take half a body for a whole
            // one.
            throw new IllegalStateException("The request failed after its response was committed.", exception);
        }
        try {
            pages.answer(thrown, request, response);
        } catch (IOException gone) {
            passToContainer(gone);
            log.debug("Could not send the problem", gone);
        }
        return new ModelAndView();
    }

    /** Spring's default resolver ends these with no cause in the log; one that reads like a hang-up, even with a 200. */
    private static boolean isSwallowedBySpring(Exception exception) {
        return exception instanceof HttpMessageNotWritableException
                || exception instanceof ConversionNotSupportedException
                || exception instanceof MethodValidationException
                || DisconnectedClientHelper.isClientDisconnectedException(exception);
    }
}
