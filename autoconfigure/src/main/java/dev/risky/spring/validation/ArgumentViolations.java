package dev.risky.spring.validation;

import static java.util.Objects.requireNonNullElse;

import dev.risky.Violation;
import dev.risky.spring.Internal;
import dev.risky.spring.validation.ArgumentViolations.OfArgument;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.MessageSourceResolvable;
import org.springframework.util.ClassUtils;
import org.springframework.validation.FieldError;
import org.springframework.validation.ObjectError;
import org.springframework.validation.method.MethodValidationResult;
import org.springframework.validation.method.ParameterValidationResult;

/** Reads the violations of a method's arguments out of what Bean Validation and Spring throw for them. */
@Internal
public final class ArgumentViolations {

    private static final boolean BEAN_VALIDATION =
            ClassUtils.isPresent("jakarta.validation.ConstraintViolation", ArgumentViolations.class.getClassLoader());

    /** A shorter value may appear in a message by chance, as the 1 in "must be at least 1" does. */
    private static final int MIN_QUOTED_LENGTH = 4;

    private static final String NEUTRAL_MESSAGE = "is not valid";

    /** Holds the violations of one argument, with paths that are relative to that argument. */
    public record OfArgument(int index, String name, List<Violation> violations) {

        /**
         * Prefixes each path with the parameter's name, unless the path starts at a bean's property, as in a request
         * body.
         */
        Stream<Violation> named() {
            return violations.stream()
                    .map(violation ->
                            violation.path().isEmpty() || violation.path().startsWith("[")
                                    ? ViolationPaths.at(name + violation.path(), violation)
                                    : violation);
        }
    }

    private ArgumentViolations() {}

    /**
     * Returns the violations if the exception is about arguments. An invalid return value or entity is the server's
     * fault, and gives an empty Optional.
     */
    public static Optional<List<Violation>> of(Throwable thrown) {
        return byArgument(thrown)
                .map(arguments -> ViolationPaths.sorted(arguments.stream().flatMap(OfArgument::named)));
    }

    /** Returns the violations with their arguments. The index is -1 for a constraint that spans several arguments. */
    public static Optional<List<OfArgument>> byArgument(Throwable thrown) {
        if (thrown instanceof MethodValidationResult result) {
            return result.isForReturnValue() ? Optional.empty() : Optional.of(of(result));
        }
        return BEAN_VALIDATION ? ConstraintViolations.byArgument(thrown) : Optional.empty();
    }

    private static List<OfArgument> of(MethodValidationResult result) {
        List<OfArgument> arguments = new ArrayList<>();
        for (ParameterValidationResult parameter : result.getParameterValidationResults()) {
            Object element =
                    parameter.getContainerKey() != null ? parameter.getContainerKey() : parameter.getContainerIndex();
            String prefix = element == null ? "" : ViolationPaths.element(element);
            arguments.add(new OfArgument(
                    parameter.getMethodParameter().getParameterIndex(),
                    requireNonNullElse(parameter.getMethodParameter().getParameterName(), ""),
                    parameter.getResolvableErrors().stream()
                            .map(error -> of(prefix, error, parameter.getArgument()))
                            .toList()));
        }
        for (MessageSourceResolvable error : result.getCrossParameterValidationResults()) {
            arguments.add(new OfArgument(-1, "", List.of(of("", error, null))));
        }
        return arguments;
    }

    /** Converts one of Spring's binding or validation errors to a violation. */
    public static Violation of(String prefix, MessageSourceResolvable error, @Nullable Object rejected) {
        if (BEAN_VALIDATION && error instanceof ObjectError wrapper && ConstraintViolations.wrapsViolation(wrapper)) {
            return ConstraintViolations.unwrap(wrapper, prefix);
        }
        String[] codes = error.getCodes();
        String code = codes == null || codes.length == 0 ? "Invalid" : codes[codes.length - 1];
        if (!(error instanceof FieldError field)) {
            return new Violation(prefix, code, safe(error.getDefaultMessage(), rejected));
        }
        String path = ViolationPaths.join(prefix, field.getField());
        return field.isBindingFailure()
                ? new Violation(path, "TypeMismatch", "has the wrong type or form")
                : new Violation(path, code, safe(error.getDefaultMessage(), field.getRejectedValue()));
    }

    /** Returns the message, or a neutral one if the message repeats the rejected value. */
    static String safe(@Nullable String message, @Nullable Object rejected) {
        return message == null
                        || (rejected instanceof CharSequence text
                                && text.length() >= MIN_QUOTED_LENGTH
                                && message.contains(text))
                ? NEUTRAL_MESSAGE
                : message;
    }
}
