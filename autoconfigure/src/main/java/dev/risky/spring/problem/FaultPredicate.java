package dev.risky.spring.problem;

import dev.risky.Result;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * True for an Err that is the server's fault: a 5xx, or an error with no mapping. Give it to a Resilience4j retry or
 * circuit breaker as its result predicate, so that such an Err counts as a failure and a 4xx does not.
 */
public final class FaultPredicate implements Predicate<@Nullable Object> {

    private final ErrorCatalogue catalogue;

    /**
     * Creates a predicate for Resilience4j properties that name this class. This instance knows only {@code Failure}
     * and {@code @Problem}. The bean of this type also knows the types that beans and properties map.
     */
    public FaultPredicate() {
        this(ErrorCatalogue.ofAnnotations());
    }

    FaultPredicate(ErrorCatalogue catalogue) {
        this.catalogue = catalogue;
    }

    @Override
    public boolean test(@Nullable Object result) {
        return result instanceof Result.Err<?, ?> err && catalogue.isFault(err.error());
    }
}
