package dev.risky.spring.report;

import dev.risky.ErrException;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.Causes;
import dev.risky.spring.Component;
import dev.risky.spring.problem.ErrorCatalogue;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows an error to what it came from: the errors of other layers that it wraps, and the exceptions behind them. */
final class Origins {

    /** Also ends a trail that loops. */
    private static final int MOST = 64;

    private Origins() {}

    /** The object itself, and then what it holds, the nearest first. */
    static List<Object> of(Object start) {
        List<Object> trail = new ArrayList<>(List.of(start));
        for (int next = 0; next < trail.size(); next++) {
            partsOf(trail.get(next))
                    .filter(Objects::nonNull)
                    .limit(MOST - trail.size())
                    .forEach(trail::add);
        }
        return trail;
    }

    static @Nullable Throwable causeOf(Object error, ErrorCatalogue catalogue) {
        return catalogue
                .causeOf(error)
                .or(() -> of(error).stream()
                        .filter(Throwable.class::isInstance)
                        .map(Throwable.class::cast)
                        .findFirst())
                .orElse(null);
    }

    private static Stream<?> partsOf(Object whole) {
        if (whole instanceof Throwable thrown) {
            return Stream.of(thrown instanceof ErrException carrier ? carrier.err() : null, Causes.next(thrown));
        }
        if (whole instanceof Failure failure) {
            return failure.cause().stream();
        }
        // Any other collection may be one that loads itself when it is read.
        if (whole instanceof List<?> errors && errors.getClass().getName().startsWith("java.")) {
            return errors.stream();
        }
        return Component.of(whole.getClass()).stream()
                .map(Component::accessor)
                .filter(Method::trySetAccessible)
                .flatMap(part -> Result.attempt(() -> part.invoke(whole)).stream());
    }
}
