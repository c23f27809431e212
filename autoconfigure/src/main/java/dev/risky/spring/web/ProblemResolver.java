package dev.risky.spring.web;

import dev.risky.spring.web.ThrownErrors.Thrown;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.ConversionNotSupportedException;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.http.converter.HttpMessageNotWritableException;
import org.springframework.validation.method.MethodValidationException;
import org.springframework.web.context.request.async.AsyncRequestTimeoutException;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.util.DisconnectedClientHelper;

/** Answers exceptions after the application's {@code @ExceptionHandler}s, and before Spring's default resolvers. */
final class ProblemResolver implements HandlerExceptionResolver {

    private static final Log log = LogFactory.getLog(ProblemResolver.class);

    private final ThrownErrors errors;
    private final ErrorPages pages;

    ProblemResolver(ThrownErrors errors, ErrorPages pages) {
        this.errors = errors;
        this.pages = pages;
    }

    @Override
    public @Nullable ModelAndView resolveException(
            HttpServletRequest request, HttpServletResponse response, @Nullable Object handler, Exception exception) {
        if (request.getDispatcherType() == DispatcherType.ERROR) {
            return null;
        }
        // A body that was cut off is a 400, to whoever may still be listening.
        if (HangUps.is(exception, response) && !(exception instanceof HttpMessageNotReadableException)) {
            log.debug("The client hung up", exception);
            return new ModelAndView();
        }
        Optional<Thrown> known = errors.known(exception, request)
                .or(() -> isSwallowedBySpring(exception)
                        ? Optional.of(errors.uncaught(exception, request))
                        : Optional.empty());
        if (known.isEmpty()) {
            return null;
        }
        if (response.isCommitted()) {
            if (exception instanceof AsyncRequestTimeoutException
                    || exception instanceof HttpMessageNotReadableException) {
                return new ModelAndView();
            }
            // The container logs it and drops the connection, so that the client cannot take half a body for a whole
            // one.
            throw new IllegalStateException("The request failed after its response was committed.", exception);
        }
        try {
            pages.answer(known.get(), request, response);
        } catch (IOException gone) {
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
