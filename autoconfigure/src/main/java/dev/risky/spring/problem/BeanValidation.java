package dev.risky.spring.problem;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Rules;
import dev.risky.Violation;
import dev.risky.spring.validation.ConstraintViolations;
import dev.risky.spring.validation.ViolationPaths;
import jakarta.validation.Validator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs Bean Validation where no annotation on a parameter does, such as on a message or a line of a file. */
public final class BeanValidation {
    private BeanValidation() {}

    /**
     * Returns the value if it is valid, or else one {@link Failure} with every violation, sorted by path. The Failure
     * has the same form as one from {@link Rules}.
     */
    public static <T> Result<T, Failure> validate(Validator validator, @Nullable T value, Class<?>... groups) {
        return Rules.<T>of().validate(value).andThen(present -> {
            List<Violation> violations = ViolationPaths.sorted(
                    validator.validate(present, groups).stream().map(ConstraintViolations::of));
            return violations.isEmpty() ? Result.ok(present) : Result.err(Failure.invalid(violations));
        });
    }
}
