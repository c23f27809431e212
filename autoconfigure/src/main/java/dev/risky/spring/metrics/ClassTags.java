package dev.risky.spring.metrics;

import dev.risky.spring.Names;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Chooses the tag value for a class. A class has its simple name, unless another class has the same simple name. Then
 * both have their full names, so the order of registration does not matter.
 */
final class ClassTags {

    private final Map<String, Set<String>> fullNames = new ConcurrentHashMap<>();
    private final Function<String, Stream<Class<?>>> expected;
    private final Runnable onClash;

    /**
     * Creates the values for one tag.
     *
     * @param expected returns the classes with a given simple name that will be registered, so that no tag value has to
     *     change when they are
     * @param onClash runs when a newly registered class shares its simple name, which may change another class's tag
     *     value
     */
    ClassTags(Function<String, Stream<Class<?>>> expected, Runnable onClash) {
        this.expected = expected;
        this.onClash = onClash;
    }

    /** Registers a class, and returns a supplier of its current tag value. */
    Supplier<String> register(Class<?> type) {
        String simpleName = Names.of(type);
        String fullName = fullNameOf(type);
        Set<String> namesakes = fullNames.computeIfAbsent(simpleName, name -> ConcurrentHashMap.newKeySet());
        if (namesakes.add(fullName)) {
            expected.apply(simpleName).map(ClassTags::fullNameOf).forEach(namesakes::add);
            if (namesakes.size() > 1) {
                onClash.run();
            }
        }
        return () -> namesakes.size() > 1 ? fullName : simpleName;
    }

    /** The name of a lambda's class changes with each start, so a lambda is named after its interface. */
    static String fullNameOf(Class<?> type) {
        return (type.isHidden() && type.getInterfaces().length > 0 ? type.getInterfaces()[0] : type).getName();
    }
}
