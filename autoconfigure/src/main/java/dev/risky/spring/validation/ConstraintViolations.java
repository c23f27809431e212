package dev.risky.spring.validation;

import static java.util.Objects.requireNonNullElse;

import dev.risky.Violation;
import dev.risky.spring.Internal;
import dev.risky.spring.validation.ArgumentViolations.OfArgument;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.ElementKind;
import jakarta.validation.Path;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ObjectUtils;
import org.springframework.validation.ObjectError;

/**
 * Converts Bean Validation's violations. That library may be absent, so callers check for it before they use this
 * class.
 */
@Internal
public final class ConstraintViolations {

    private ConstraintViolations() {}

    static Optional<List<OfArgument>> byArgument(Throwable thrown) {
        if (!(thrown instanceof ConstraintViolationException exception)
                || ObjectUtils.isEmpty(exception.getConstraintViolations())) {
            return Optional.empty();
        }
        List<OfArgument> arguments = new ArrayList<>();
        for (ConstraintViolation<?> violation : exception.getConstraintViolations()) {
            Path.Node argument = argumentOf(violation.getPropertyPath());
            if (argument == null) {
                return Optional.empty();
            }
            boolean isParameter = argument.getKind() == ElementKind.PARAMETER;
            int index = isParameter ? argument.as(Path.ParameterNode.class).getParameterIndex() : -1;
            arguments.add(new OfArgument(index, isParameter ? argument.getName() : "", List.of(of(violation))));
        }
        return Optional.of(arguments);
    }

    static boolean wrapsViolation(ObjectError error) {
        return error.contains(ConstraintViolation.class);
    }

    /**
     * Reads the original violation, because the field name from {@code SpringValidatorAdapter} is ambiguous for some
     * map keys.
     */
    static Violation unwrap(ObjectError error, String prefix) {
        ConstraintViolation<?> source = error.unwrap(ConstraintViolation.class);
        Violation violation = of(source);
        // The path of an argument's violation already contains the element that the prefix names.
        return argumentOf(source.getPropertyPath()) != null
                ? violation
                : ViolationPaths.at(ViolationPaths.join(prefix, violation.path()), violation);
    }

    public static Violation of(ConstraintViolation<?> violation) {
        String path = "";
        for (Path.Node node : violation.getPropertyPath()) {
            if (node.isInIterable()) {
                path += ViolationPaths.element(
                        requireNonNullElse(node.getKey(), requireNonNullElse(node.getIndex(), "")));
            }
            if (node.getKind() == ElementKind.PROPERTY) {
                path = ViolationPaths.join(path, node.getName());
            }
        }
        boolean quotesValue = violation.getMessageTemplate().contains("validatedValue");
        Annotation constraint = violation.getConstraintDescriptor().getAnnotation();
        String message =
                ArgumentViolations.safe(quotesValue ? null : violation.getMessage(), violation.getInvalidValue());
        return new Violation(path, constraint.annotationType().getSimpleName(), message);
    }

    private static Path.@Nullable Node argumentOf(Path path) {
        for (Path.Node node : path) {
            if (node.getKind() == ElementKind.PARAMETER || node.getKind() == ElementKind.CROSS_PARAMETER) {
                return node;
            }
        }
        return null;
    }
}
