package dev.risky.spring.http;

import static dev.risky.spring.validation.ViolationLocator.parameter;
import static java.util.Objects.requireNonNullElse;

import dev.risky.Failure;
import dev.risky.Violation;
import dev.risky.spring.Causes;
import dev.risky.spring.Internal;
import dev.risky.spring.json.ApplicationJson;
import dev.risky.spring.json.mapping.JsonMapping.Unreadable;
import dev.risky.spring.problem.HttpStatuses;
import dev.risky.spring.validation.ArgumentViolations;
import dev.risky.spring.validation.ArgumentViolations.OfArgument;
import dev.risky.spring.validation.UnknownSort;
import dev.risky.spring.validation.ViolationLocator;
import dev.risky.spring.validation.ViolationPaths;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanInstantiationException;
import org.springframework.beans.ConversionNotSupportedException;
import org.springframework.beans.TypeMismatchException;
import org.springframework.core.MethodParameter;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;
import org.springframework.validation.BindException;
import org.springframework.validation.Errors;
import org.springframework.web.bind.MethodArgumentNotValidException;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.annotation.HandlerMethodValidationException;
import org.springframework.web.server.ServerWebInputException;

/**
 * Converts Spring's exceptions about a bad request to Failures. A Failure says where the mistake is, and never repeats
 * the value that was sent.
 */
@Internal
public abstract class InputErrors {

    private final ApplicationJson json;

    protected InputErrors(ApplicationJson json) {
        this.json = json;
    }

    /** Converts the exceptions that only one web stack throws. */
    protected abstract Optional<Failure> ofStack(Throwable thrown, Exchange request);

    Optional<Failure> of(Throwable thrown, Exchange request) {
        return ofStack(thrown, request).or(() -> ofEitherStack(thrown, request));
    }

    /**
     * Returns the causes for which Spring could not create a handler's argument. The stream is empty for any other
     * exception.
     */
    static Stream<Throwable> causesIn(Throwable thrown) {
        if (thrown instanceof Errors binding) {
            return binding.getAllErrors().stream()
                    .filter(error -> error.contains(Throwable.class))
                    .flatMap(error -> Causes.of(error.unwrap(Throwable.class)));
        }
        return thrown instanceof HttpMessageNotReadableException
                        || thrown instanceof ServerWebInputException
                        || thrown instanceof TypeMismatchException
                        || thrown instanceof BeanInstantiationException
                ? Causes.of(thrown).skip(1)
                : Stream.empty();
    }

    private static Optional<Failure> ofEitherStack(Throwable thrown, Exchange request) {
        if (thrown instanceof BindException binding) {
            MethodParameter parameter =
                    thrown instanceof MethodArgumentNotValidException argument ? argument.getParameter() : null;
            return Optional.of(invalid(binding, parameter));
        }
        if (thrown instanceof HandlerMethodValidationException) {
            return ArgumentViolations.byArgument(thrown)
                    .map(arguments -> Failure.invalid(violations(arguments, request.handler())));
        }
        if (thrown instanceof TypeMismatchException && !(thrown instanceof ConversionNotSupportedException)) {
            return Optional.of(Failure.invalid("A value has the wrong type or form"));
        }
        return UnknownSort.of(thrown, request::parameters);
    }

    /** A value that was sent counts as missing too if its converter gives null, as for an id that matches no row. */
    protected static Failure missing(String name, boolean wasSent) {
        return wasSent
                ? singleViolation(parameter(name), "NotFound", "matches nothing")
                : singleViolation(parameter(name), "Required", "is required");
    }

    protected static boolean hasParameter(String name, Exchange request) {
        return Stream.of(request.parameters().getOrDefault(name, new String[0])).anyMatch(StringUtils::hasText);
    }

    protected Failure unreadable(Throwable thrown, boolean isMissing) {
        Optional<Unreadable> found = Causes.of(thrown)
                .flatMap(cause -> json.mapping().explain(cause).stream())
                .findFirst();
        if (found.isEmpty()) {
            return HttpStatuses.unreadableBody(
                    isMissing ? "The request body is missing" : "The request body could not be read");
        }
        String pointer = ViolationLocator.pointer(found.get().path());
        return switch (found.get().reason()) {
            case MALFORMED ->
                HttpStatuses.unreadableBody(
                        "The request body is not well-formed JSON in its declared charset, or UTF-8");
            case OVER_LIMIT -> HttpStatuses.unreadableBody("The request body is too large or too deeply nested");
            case UNKNOWN_PROPERTY -> singleViolation(pointer, "Unknown", "is not a known property");
            case WRONG_VALUE -> wrongType(pointer, found.get().expected());
        };
    }

    protected static Failure invalid(Errors binding, @Nullable MethodParameter parameter) {
        return Failure.invalid(binding.getAllErrors().stream()
                .map(error -> located(ArgumentViolations.of("", error, null), parameter))
                .toList());
    }

    private static List<Violation> violations(List<OfArgument> arguments, @Nullable HandlerMethod handler) {
        List<Violation> violations = new ArrayList<>();
        for (OfArgument argument : arguments) {
            MethodParameter parameter =
                    handler == null || argument.index() < 0 ? null : handler.getMethodParameters()[argument.index()];
            argument.violations().forEach(violation -> violations.add(located(violation, parameter)));
        }
        return violations;
    }

    /**
     * Gives a violation outside the body the name of its request parameter. Each property of a form object is a
     * separate parameter.
     */
    private static Violation located(Violation violation, @Nullable MethodParameter parameter) {
        String path = violation.path();
        boolean onProperty = !path.isEmpty() && !path.startsWith("[");
        if (parameter == null
                || ViolationLocator.isBody(parameter)
                || (onProperty && parameter.hasParameterAnnotation(RequestPart.class))) {
            return violation;
        }
        return ViolationPaths.at(parameter(onProperty ? path : ViolationLocator.sentName(parameter)), violation);
    }

    protected static Failure wrongType(String path, @Nullable Class<?> expected) {
        Class<?> type = ClassUtils.resolvePrimitiveIfNecessary(requireNonNullElse(expected, Object.class));
        return singleViolation(path, "TypeMismatch", expectation(type));
    }

    /** Describes the expected value without naming a Java class, which a client must not learn. */
    private static String expectation(Class<?> type) {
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

    private static Failure singleViolation(String path, String code, String message) {
        return Failure.invalid(List.of(new Violation(path, code, message)));
    }
}
