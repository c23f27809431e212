package dev.risky.spring.metrics;

import dev.risky.spring.Names;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Names classes in one tag. A class has its simple name, unless another class has that name too. Then both have their full
 * names, so the order in which they are met does not matter.
 */
final class ClassTags {

    private final Map<String, Set<String>> fullNames = new ConcurrentHashMap<>();
    private final Function<String, Stream<Class<?>>> expected;
    private final Runnable onClash;

    /**
     * @param expected gives the classes with a simple name that are known to come, so that no tag changes when they do
     * @param onClash runs when a class that was not expected has changed the name of another
     */
    ClassTags(Function<String, Stream<Class<?>>> expected, Runnable onClash) {
        this.expected = expected;
        this.onClash = onClash;
    }

    /** Enters a class, and gives what reads its current tag value. */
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

    /** The name of a lambda's class changes with each start, so a lambda goes by its interface. */
    static String fullNameOf(Class<?> type) {
        return (type.isHidden() && type.getInterfaces().length > 0 ? type.getInterfaces()[0] : type).getName();
    }
}
