package dev.risky.spring.web;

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
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.ConversionNotSupportedException;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.http.converter.HttpMessageNotWritableException;
import org.springframework.validation.method.MethodValidationException;
import org.springframework.web.context.request.async.AsyncRequestTimeoutException;
import org.springframework.web.multipart.MultipartException;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.mvc.method.annotation.ExceptionHandlerExceptionResolver;
import org.springframework.web.util.DisconnectedClientHelper;

/** Answers exceptions after the application's {@code @ExceptionHandler}s, and before Spring's default resolvers. */
record ProblemHandlerExceptionResolver(Supplier<ErrorPages> pages) implements HandlerExceptionResolver {

    /** This request attribute shows that a handler has thrown an exception which Spring Security will answer. */
    static final String DENIED = ProblemHandlerExceptionResolver.class.getName() + ".denied";

    private static final SafeLog log = SafeLog.of(ProblemHandlerExceptionResolver.class);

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
        ExceptionErrorResolver errors = pages.get().errors();
        ResolvedError known =
                errors.known(exception, new ServletExchange(request)).orElse(null);
        if (known == null) {
            boolean isTooLate = response.isCommitted() && errors.isRiskyError(exception);
            return isSwallowedBySpring(exception) || isTooLate ? answerUncaught(exception, request, response) : null;
        }
        return !response.isCommitted() && pages.get().leavesToContainer(known, request)
                ? null
                : answer(known, exception, request, response);
    }

    /** Returns a resolver that answers Risky's errors before an {@code @ExceptionHandler} that does not name them can. */
    HandlerExceptionResolver aheadOf(ExceptionHandlerExceptionResolver resolver) {
        ExceptionHandlers handlers = new ExceptionHandlers(resolver);
        return (request, response, handler, exception) -> {
            passToContainer(exception);
            ExceptionErrorResolver errors = pages.get().errors();
            if (request.getDispatcherType() == DispatcherType.ERROR
                    || !errors.isRiskyError(exception)
                    || handlers.anyNames(exception, handler, request)
                    || handlers.anyNames(errors.unwrap(exception), handler, request)
                    || !handlers.anyHandles(exception, handler)) {
                return null;
            }
            if (errors.carriedException(exception) instanceof Exception carried
                    && handlers.anyNames(carried, handler, request)) {
                return resolver.resolveException(request, response, handler, carried);
            }
            return isHangUp(exception, response) ? new ModelAndView() : answerUncaught(exception, request, response);
        };
    }

    /**
     * Rethrows the exception for a committed response, so that no other resolver sees it. A catch-all would append its
     * text to the partial body and end the response normally.
     */
    private static void passToContainer(Exception exception) {
        if (exception instanceof CommittedResponseException committed) {
            UncheckedIOException unchecked = new UncheckedIOException(committed.getMessage(), committed);
            unchecked.setStackTrace(committed.getStackTrace());
            throw unchecked;
        }
    }

    /**
     * Returns whether the client has left. A truncated request body does not count, because the client may still read
     * the 400.
     */
    private static boolean isHangUp(Exception exception, HttpServletResponse response) {
        boolean isHangUp = ErrorResponder.isClientGone(exception, response) && !isAboutTheBody(exception);
        if (isHangUp) {
            log.debug("The client hung up", exception);
        }
        return isHangUp;
    }

    private static boolean isAboutTheBody(Exception exception) {
        return exception instanceof HttpMessageNotReadableException || exception instanceof MultipartException;
    }

    private ModelAndView answerUncaught(Exception exception, HttpServletRequest request, HttpServletResponse response) {
        ResolvedError uncaught = pages.get().errors().uncaught(exception, new ServletExchange(request));
        return answer(uncaught, exception, request, response);
    }

    private ModelAndView answer(
            ResolvedError thrown, Exception exception, HttpServletRequest request, HttpServletResponse response) {
        if (response.isCommitted() && !pages.get().errors().isRiskyError(exception)) {
            if (isAboutTheBody(exception)) {
                return new ModelAndView();
            }
            // The container logs this exception and drops the connection, so the client can tell that the body is
            // incomplete.
            throw new IllegalStateException("The request failed after its response was committed.", exception);
        }
        try {
            pages.get().answer(thrown, request, response);
        } catch (IOException gone) {
            passToContainer(gone);
            log.debug("Could not send the problem", gone);
        }
        return new ModelAndView();
    }

    /**
     * {@code DefaultHandlerExceptionResolver} ends these exceptions without logging their cause. It even answers 200
     * if the message resembles a client's disconnect.
     */
    private static boolean isSwallowedBySpring(Exception exception) {
        return exception instanceof HttpMessageNotWritableException
                || exception instanceof ConversionNotSupportedException
                || exception instanceof MethodValidationException
                || DisconnectedClientHelper.isClientDisconnectedException(exception);
    }
}
