package dev.risky.spring.oracle;

import dev.risky.Failure;
import dev.risky.Result;
import java.util.function.Function;

/** The error type that a generated method declares. Under {@code @Risky}, each one converts any exception. */
enum ErrorType {
    OOPS(Oops.class, Oops.Refused::new),
    LAYERED(Layered.class, Layered.Refused::new),
    FAILURE(Failure.class, Failure::conflict);

    final Class<?> type;

    @SuppressWarnings("ImmutableEnumChecker")
    private final Function<String, Object> refusal;

    ErrorType(Class<?> type, Function<String, Object> refusal) {
        this.type = type;
        this.refusal = refusal;
    }

    Result<String, Object> err(String label) {
        return Result.err(refusal.apply(label));
    }

    /** Whether a method of this type can return the other's error, as it is or inside a {@code @From} variant. */
    boolean canHold(ErrorType other) {
        return this == other || (this == LAYERED && other == OOPS);
    }
}
