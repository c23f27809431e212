package dev.risky.test;

import dev.risky.Failure;
import dev.risky.spring.problem.ErrorCatalogue;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Records, for each {@code @Risky} method and each code that it declares, how far the tests have come. */
final class ErrorCoverage {

    static final ErrorCoverage OF_THIS_JVM = new ErrorCoverage();

    /** The levels, from the least coverage to the most. */
    enum Level {
        NEVER,
        INJECTED,
        PRODUCED;

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** One error of one method. Only the code may hold a space. */
    record MethodError(String className, String method, String code) {

        static MethodError parse(String text) {
            String[] parts = text.split(" ", 3);
            return new MethodError(parts[0], parts[1], parts[2]);
        }

        String text() {
            return className + " " + method + " " + code;
        }
    }

    private final Map<MethodError, Level> levels = new ConcurrentHashMap<>();

    void declare(RiskyMethod method) {
        ErrorCatalogue catalogue = method.catalogue();
        catalogue
                .reachableVariantsOf(catalogue.partType(method.errorType()))
                .variants()
                .forEach(variant -> add(keyOf(method, variant.code()), Level.NEVER));
    }

    void record(RiskyMethod method, Object error, Predicate<Object> isInjected) {
        for (Object part : method.catalogue().partsOf(error)) {
            // What a method declares of a Failure is its kinds, so a code of the application's counts for its kind.
            String code = part instanceof Failure failure
                    ? failure.kind().code()
                    : method.catalogue().codeOf(part);
            add(keyOf(method, code), isInjected.test(part) ? Level.INJECTED : Level.PRODUCED);
        }
    }

    void add(MethodError key, Level level) {
        levels.merge(key, level, BinaryOperator.maxBy(Comparator.<Level>naturalOrder()));
    }

    SortedMap<MethodError, Level> levels() {
        SortedMap<MethodError, Level> sorted = new TreeMap<>(Comparator.comparing(MethodError::text));
        sorted.putAll(levels);
        return sorted;
    }

    private static MethodError keyOf(RiskyMethod risky, String code) {
        String parameters = Stream.of(risky.method().getParameterTypes())
                .map(Class::getSimpleName)
                .collect(Collectors.joining(",", "(", ")"));
        // Kotlin allows a space in a function's name.
        return new MethodError(risky.owner().getName(), risky.method().getName().replace(' ', '_') + parameters, code);
    }
}
