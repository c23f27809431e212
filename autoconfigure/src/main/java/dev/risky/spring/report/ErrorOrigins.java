package dev.risky.spring.report;

import dev.risky.ErrException;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.Causes;
import dev.risky.spring.RecordProperty;
import dev.risky.spring.problem.ErrorCatalogue;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds what an error came from: the errors of other layers that it holds, and the exceptions that caused them. */
final class ErrorOrigins {

    /** Limits the number of objects visited, which also ends a cycle. */
    private static final int MAX_OBJECTS = 64;

    private ErrorOrigins() {}

    /** Returns the object itself and then everything that it holds, breadth first. */
    static List<Object> of(Object start) {
        List<Object> visited = new ArrayList<>(List.of(start));
        for (int next = 0; next < visited.size(); next++) {
            partsOf(visited.get(next))
                    .filter(Objects::nonNull)
                    .limit(MAX_OBJECTS - visited.size())
                    .forEach(visited::add);
        }
        return visited;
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
            return Stream.of(
                    thrown instanceof ErrException errException ? errException.err() : null, Causes.next(thrown));
        }
        if (whole instanceof Failure failure) {
            return failure.cause().stream();
        }
        // Only the JDK's lists are read, because reading any other collection may trigger lazy loading.
        if (whole instanceof List<?> errors && errors.getClass().getName().startsWith("java.")) {
            return errors.stream();
        }
        return RecordProperty.of(whole.getClass()).stream()
                .map(RecordProperty::accessor)
                .filter(Method::trySetAccessible)
                .flatMap(part -> Result.attempt(() -> part.invoke(whole)).stream());
    }
}
