package dev.risky.spring.http;

import static java.util.Objects.requireNonNullElse;

import dev.risky.ErrException;
import dev.risky.Failure;
import dev.risky.annotation.Problem;
import dev.risky.spring.Causes;
import dev.risky.spring.Internal;
import dev.risky.spring.problem.CarriedErrors;
import dev.risky.spring.problem.DeclaredStatus;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.HttpStatuses;
import dev.risky.spring.validation.ArgumentViolations;
import java.util.Optional;
import java.util.Set;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.http.HttpHeaders;
import org.springframework.util.StringUtils;
import org.springframework.web.ErrorResponse;
import org.springframework.web.context.request.async.AsyncRequestTimeoutException;
import org.springframework.web.method.annotation.ExceptionHandlerMappingInfo;
import org.springframework.web.server.ResponseStatusException;

/** Finds the error that an exception stands for, with the status that Spring or the container would have given it. */
@Internal
public record ExceptionErrorResolver(ErrorCatalogue catalogue, InputErrors input) {

    /**
     * Resolves an exception that is Risky's, or that Spring itself would answer. Any other exception gives an empty
     * Optional, so that the application's filters still see it.
     */
    public Optional<ResolvedError> known(Throwable thrown, Exchange request) {
        Throwable exception = unwrap(thrown);
        Object error = exception;
        if (exception instanceof ErrException carrier) {
            RequestErrorReporter.noteSource(carrier, request);
            error = CarriedErrors.errorOf(carrier, declaredErrorType(request));
            if (error instanceof Throwable carried) {
                return known(carried, request).map(found -> new ResolvedError(found.error(), found.headers(), null));
            }
        }
        if (catalogue.variantOf(catalogue.leadOf(error)).isMapped() && !Causes.isSecurityDenial(exception)) {
            return Optional.of(new ResolvedError(error));
        }
        DeclaredStatus declared = declaredStatus(exception).orElse(null);
        if (declared == null) {
            return input.of(exception, request).map(failure -> new ResolvedError(failure, HttpHeaders.EMPTY, thrown));
        }
        if (!HttpStatuses.isError(declared.status())) {
            return Optional.empty();
        }
        Failure failure = input.of(exception, request)
                .filter(found -> found.status() == declared.status())
                .orElseGet(() -> HttpStatuses.failure(declared.status(), message(declared, exception)));
        Throwable foreign = exception instanceof ErrException ? null : thrown;
        return Optional.of(new ResolvedError(failure.withCause(exception), declared.headers(), foreign));
    }

    /**
     * Returns the handler's error type, whose {@code @From} variants may wrap an error that was thrown in another
     * layer.
     */
    private static Class<?> declaredErrorType(Exchange request) {
        return Optional.ofNullable(request.handler())
                .flatMap(RouteErrors::errorTypeOf)
                .<Class<?>>map(ResolvableType::toClass)
                .orElse(Object.class);
    }

    /** Resolves an exception that no handler or filter has caught. */
    public ResolvedError uncaught(Throwable thrown, Exchange request) {
        Throwable exception =
                Causes.isAny(thrown, Set.of("jakarta.servlet.ServletException")) && !(thrown instanceof ErrorResponse)
                        ? requireNonNullElse(thrown.getCause(), thrown)
                        : thrown;
        // The container ignores a status that an exception declares, but the exception's author intended that status.
        ResolvedError found = known(exception, request)
                .orElseGet(() -> new ResolvedError(ArgumentViolations.of(Causes.unwrap(exception))
                        .map(Failure::invalid)
                        .or(() -> ContainerRefusals.of(exception))
                        .orElseGet(() -> Failure.unexpected(exception))
                        .withCause(exception)));
        return new ResolvedError(found.error(), found.headers(), isRiskyError(exception) ? null : thrown);
    }

    /**
     * Returns the exception without the wrappers of futures and proxies. If a constructor, setter or converter
     * rejected the request's input with an error that has its own problem, that error is also taken out of Spring's
     * binding exception.
     */
    public Throwable unwrap(Throwable thrown) {
        Throwable exception = Causes.unwrap(thrown);
        return InputErrors.causesIn(exception)
                .filter(this::hasProblem)
                .findFirst()
                .orElse(exception);
    }

    /**
     * Ignores mappings from beans and properties, because a mapping for {@code IOException} would match every
     * malformed body.
     */
    private boolean hasProblem(Throwable cause) {
        Object error = cause instanceof ErrException carrier ? catalogue.leadOf(carrier.error()) : cause;
        return catalogue.variantOf(error).isMapped()
                && (!(error instanceof Throwable)
                        || AnnotatedElementUtils.hasAnnotation(error.getClass(), Problem.class));
    }

    /**
     * Returns whether the exception carries an Err or is mapped to a problem. A denial by Spring Security never
     * counts.
     */
    public boolean isRiskyError(Throwable thrown) {
        Throwable exception = unwrap(thrown);
        return (exception instanceof ErrException
                        || catalogue.variantOf(exception).isMapped())
                && !Causes.isSecurityDenial(exception);
    }

    /** Returns the exception that an Err holds as its error. For any other exception, works as {@link #unwrap} does. */
    public Throwable carriedException(Throwable thrown) {
        Throwable exception = unwrap(thrown);
        return exception instanceof ErrException carrier && carrier.error() instanceof Throwable carried
                ? carried
                : exception;
    }

    /**
     * Returns whether the exception handler names the exception's class, or a superclass that is narrower than
     * {@code RuntimeException}.
     */
    public static boolean isNamedBy(ExceptionHandlerMappingInfo handler, Throwable thrown) {
        return handler.getExceptionTypes().stream()
                .anyMatch(type -> type.isInstance(thrown) && !type.isAssignableFrom(RuntimeException.class));
    }

    /**
     * Follows Spring's order: {@code ResponseStatusExceptionResolver} searches all the causes before
     * {@code DefaultHandlerExceptionResolver} reads an {@link ErrorResponse}.
     */
    private static Optional<DeclaredStatus> declaredStatus(Throwable exception) {
        return Causes.of(exception)
                .filter(link -> link instanceof ResponseStatusException || !(link instanceof ErrorResponse))
                .flatMap(link -> DeclaredStatus.of(link).stream())
                .findFirst()
                .or(() -> DeclaredStatus.of(exception));
    }

    /** Returns the declared reason, unless the status is a 5xx or the reason quotes the message of a cause. */
    private static String message(DeclaredStatus declared, Throwable exception) {
        String reason = declared.reason();
        if (!HttpStatuses.isFault(declared.status())
                && StringUtils.hasText(reason)
                && Causes.of(exception)
                        .skip(1)
                        .filter(cause -> DeclaredStatus.of(cause).isEmpty())
                        .map(Throwable::getMessage)
                        .noneMatch(text -> StringUtils.hasText(text) && reason.contains(text))) {
            return reason;
        }
        return exception instanceof AsyncRequestTimeoutException
                ? "The request timed out"
                : HttpStatuses.failure(declared.status()).message();
    }
}
