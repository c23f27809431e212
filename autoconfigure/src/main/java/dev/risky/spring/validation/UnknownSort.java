package dev.risky.spring.validation;

import dev.risky.Failure;
import dev.risky.Violation;
import dev.risky.spring.Causes;
import dev.risky.spring.Internal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Recognises a sort by an unknown property that the client asked for. If the application's own code names the
 * property, the exception remains a fault.
 */
@Internal
public final class UnknownSort {

    private static final Set<String> EXCEPTION_NAMES = Set.of(
            "org.springframework.data.mapping.PropertyReferenceException",
            "org.springframework.data.core.PropertyReferenceException",
            "org.springframework.dao.InvalidDataAccessApiUsageException",
            "org.hibernate.query.sqm.PathElementException");

    private static final Pattern PROPERTY = Pattern.compile(
            "^(?:No property|Could not resolve attribute|Sort expression) '(.+?)(?:: (?:ASC|DESC)[^']*)?' (?:found|of|must)",
            Pattern.DOTALL);

    private UnknownSort() {}

    /** Returns a Failure if the exception names a property that one of the request's parameters names too. */
    public static Optional<Failure> of(Throwable thrown, Supplier<Map<String, String[]>> parameters) {
        return Causes.of(thrown)
                .filter(link -> Causes.isAny(link, EXCEPTION_NAMES))
                .flatMap(link ->
                        PROPERTY.matcher(String.valueOf(link.getMessage())).results())
                .flatMap(property -> parameters.get().entrySet().stream()
                        .filter(parameter -> Stream.of(parameter.getValue())
                                .anyMatch(value -> asksFor(property.group(1), parameter.getKey(), value))))
                .findFirst()
                .map(parameter -> Failure.invalid(
                        List.of(new Violation("?" + parameter.getKey(), "Unknown", "names no property to sort by"))));
    }

    /** Spring Data names only the part of a path that it could not follow. */
    private static boolean asksFor(String property, String parameter, String value) {
        String name = parameter.toLowerCase(Locale.ROOT);
        return (name.contains("sort") || name.contains("order"))
                ? value.toLowerCase(Locale.ROOT).contains(property.toLowerCase(Locale.ROOT))
                : List.of(value.split(",", -1)).contains(property);
    }
}
