package dev.risky.spring.json.mapping;

import dev.risky.spring.Internal;
import java.util.List;
import java.util.function.Function;
import org.springframework.core.ResolvableType;

/** Reads the objects that Jackson 2 and 3 build alike, though they share no type. */
@Internal
public final class Jacksons {

    private Jacksons() {}

    /** Spring's form of one of Jackson's types. */
    public static <T> ResolvableType toSpring(
            T type, Function<T, Class<?>> rawClass, Function<T, List<T>> argumentsOf) {
        Class<?> raw = rawClass.apply(type);
        List<T> arguments = argumentsOf.apply(type);
        return arguments.isEmpty() || arguments.size() != raw.getTypeParameters().length
                ? ResolvableType.forClass(raw)
                : ResolvableType.forClassWithGenerics(
                        raw,
                        arguments.stream()
                                .map(argument -> toSpring(argument, rawClass, argumentsOf))
                                .toArray(ResolvableType[]::new));
    }
}
