package dev.risky.spring.web;

import static java.util.Objects.requireNonNullElse;

import dev.risky.Failure;
import dev.risky.Violation;
import dev.risky.spring.Causes;
import dev.risky.spring.json.ApplicationJson;
import dev.risky.spring.json.JsonMapping.Unreadable;
import dev.risky.spring.problem.ArgumentViolations;
import dev.risky.spring.problem.ArgumentViolations.OfArgument;
import dev.risky.spring.problem.HttpStatuses;
import dev.risky.spring.problem.UnknownSort;
import jakarta.servlet.http.HttpServletRequest;
import java.math.BigInteger;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.ConversionNotSupportedException;
import org.springframework.beans.TypeMismatchException;
import org.springframework.core.MethodParameter;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.util.ClassUtils;
import org.springframework.validation.BindException;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.MethodArgumentNotValidException;
import org.springframework.web.bind.MissingMatrixVariableException;
import org.springframework.web.bind.MissingPathVariableException;
import org.springframework.web.bind.MissingRequestCookieException;
import org.springframework.web.bind.MissingRequestHeaderException;
import org.springframework.web.bind.MissingServletRequestParameterException;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.annotation.HandlerMethodValidationException;
import org.springframework.web.method.annotation.MethodArgumentTypeMismatchException;
import org.springframework.web.multipart.MultipartException;
import org.springframework.web.multipart.support.MissingServletRequestPartException;

/** Turns Spring MVC's complaints about a request into failures that say where the fault is, and never what was sent. */
final class InputErrors {

    private final ApplicationJson json;

    InputErrors(ApplicationJson json) {
        this.json = json;
    }

    Optional<Failure> of(Throwable thrown, HttpServletRequest request) {
        if (thrown instanceof HttpMessageNotReadableException) {
            return Optional.of(unreadable(thrown));
        }
        if (thrown instanceof MultipartException upload && !(thrown instanceof ErrorResponse)) {
            return ContainerRefusals.ofUpload(upload, request);
        }
        if (thrown instanceof BindException binding) {
            return Optional.of(Failure.invalid(violations(binding)));
        }
        if (thrown instanceof HandlerMethodValidationException) {
            return ArgumentViolations.byArgument(thrown)
                    .map(arguments -> Failure.invalid(violations(arguments, Requests.handler(request))));
        }
        if (thrown instanceof MethodArgumentTypeMismatchException mismatch) {
            return Optional.of(wrongType(parameter(mismatch.getName()), mismatch.getRequiredType()));
        }
        if (thrown instanceof TypeMismatchException && !(thrown instanceof ConversionNotSupportedException)) {
            return Optional.of(Failure.invalid("A value has the wrong type or form"));
        }
        return Optional.ofNullable(missingName(thrown))
                .map(name -> one(parameter(name), "Required", "is required"))
                .or(() -> UnknownSort.of(thrown, request::getParameterMap));
    }

    private Failure unreadable(Throwable thrown) {
        Optional<Unreadable> found = Causes.of(thrown)
                .flatMap(cause -> json.mapping().explain(cause).stream())
                .findFirst();
        if (found.isEmpty()) {
            return HttpStatuses.unreadableBody(
                    thrown.getCause() == null ? "The request body is missing" : "The request body could not be read");
        }
        String pointer = ViolationLocator.pointer(found.get().path());
        return switch (found.get().reason()) {
            case MALFORMED ->
                HttpStatuses.unreadableBody(
                        "The request body is not well-formed JSON in its declared charset, or UTF-8");
            case OVER_LIMIT -> HttpStatuses.unreadableBody("The request body is too large or too deeply nested");
            case UNKNOWN_PROPERTY -> one(pointer, "Unknown", "is not a known property");
            case WRONG_VALUE -> wrongType(pointer, found.get().expected());
        };
    }

    private static List<Violation> violations(BindException binding) {
        MethodParameter parameter =
                binding instanceof MethodArgumentNotValidException argument ? argument.getParameter() : null;
        return binding.getAllErrors().stream()
                .map(error -> placed(ArgumentViolations.of("", error, null), parameter))
                .toList();
    }

    private static List<Violation> violations(List<OfArgument> arguments, @Nullable HandlerMethod handler) {
        return arguments.stream()
                .flatMap(argument -> argument.violations().stream()
                        .map(violation -> placed(
                                violation,
                                handler == null || argument.index() < 0
                                        ? null
                                        : handler.getMethodParameters()[argument.index()])))
                .toList();
    }

    /** The properties of a form object are parameters of their own. */
    private static Violation placed(Violation violation, @Nullable MethodParameter parameter) {
        String path = violation.path();
        boolean onProperty = !path.isEmpty() && !path.startsWith("[");
        if (parameter == null
                || ViolationLocator.isBody(parameter)
                || (onProperty && parameter.hasParameterAnnotation(RequestPart.class))) {
            return violation;
        }
        return new Violation(
                parameter(onProperty ? path : ViolationLocator.sentName(parameter)),
                violation.code(),
                violation.message());
    }

    private static @Nullable String missingName(Throwable thrown) {
        if (thrown instanceof MissingServletRequestParameterException missing) {
            return missing.getParameterName();
        }
        if (thrown instanceof MissingServletRequestPartException missing) {
            return missing.getRequestPartName();
        }
        if (thrown instanceof MissingRequestHeaderException missing) {
            return missing.getHeaderName();
        }
        if (thrown instanceof MissingRequestCookieException missing) {
            return missing.getCookieName();
        }
        if (thrown instanceof MissingMatrixVariableException missing) {
            return missing.getVariableName();
        }
        return thrown instanceof MissingPathVariableException missing ? missing.getVariableName() : null;
    }

    private static Failure wrongType(String path, @Nullable Class<?> expected) {
        return one(
                path,
                "TypeMismatch",
                form(ClassUtils.resolvePrimitiveIfNecessary(requireNonNullElse(expected, Object.class))));
    }

    /** In the client's terms: the name of a Java class is none of its business. */
    private static String form(Class<?> type) {
        if (List.of(Byte.class, Short.class, Integer.class, Long.class, BigInteger.class)
                .contains(type)) {
            return "must be a whole number within range";
        }
        if (Number.class.isAssignableFrom(type)) {
            return "must be a number";
        }
        if (type == Boolean.class) {
            return "must be true or false";
        }
        if (type == String.class) {
            return "must be a string";
        }
        return Collection.class.isAssignableFrom(type)
                ? "must be a list of valid values"
                : "has the wrong type or form";
    }

    private static Failure one(String path, String code, String message) {
        return Failure.invalid(List.of(new Violation(path, code, message)));
    }

    private static String parameter(String name) {
        return ViolationLocator.parameter(name);
    }
}
