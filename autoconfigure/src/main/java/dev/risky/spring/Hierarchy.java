package dev.risky.spring;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.util.ReflectionUtils;

/** Walks an error type. */
@Internal
public final class Hierarchy {

    private Hierarchy() {}

    /** The type and all that it permits, at any depth, each once and in the order declared. */
    public static List<Class<?>> of(Class<?> root) {
        Stream<Class<?>> below = root.isSealed() && !root.isEnum()
                ? Arrays.stream(root.getPermittedSubclasses()).flatMap(type -> of(type).stream())
                : Stream.empty();
        return Stream.concat(Stream.of(root), below).distinct().toList();
    }

    /** The sealed types above a type, at any height. */
    public static Stream<Class<?>> sealedParents(Class<?> type) {
        return Stream.concat(Stream.ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()))
                .flatMap(parent -> Stream.<Class<?>>concat(
                        parent.isSealed() ? Stream.of(parent) : Stream.empty(), sealedParents(parent)));
    }

    /** The constants of an enum; none for any other type. */
    public static List<Enum<?>> constants(Class<?> type) {
        return type.isEnum() ? List.of((Enum<?>[]) type.getEnumConstants()) : List.of();
    }

    /** Where the annotations of a constant are. */
    public static Field fieldOf(Enum<?> constant) {
        return requireNonNull(ReflectionUtils.findField(constant.getDeclaringClass(), constant.name()));
    }
}
