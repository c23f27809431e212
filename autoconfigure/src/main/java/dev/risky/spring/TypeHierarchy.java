package dev.risky.spring;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.util.ReflectionUtils;

/** Walks the sealed hierarchy of an error type. */
@Internal
public final class TypeHierarchy {

    private TypeHierarchy() {}

    /** Returns the type and its permitted subtypes at any depth, each once and in the order of declaration. */
    public static List<Class<?>> of(Class<?> root) {
        Stream<Class<?>> below = root.isSealed() && !root.isEnum()
                ? Arrays.stream(root.getPermittedSubclasses()).flatMap(type -> of(type).stream())
                : Stream.empty();
        return Stream.concat(Stream.of(root), below).distinct().toList();
    }

    /** Returns the sealed supertypes of a type, direct and indirect. */
    public static Stream<Class<?>> sealedParents(Class<?> type) {
        return Stream.concat(Stream.ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()))
                .flatMap(parent -> Stream.<Class<?>>concat(
                        parent.isSealed() ? Stream.of(parent) : Stream.empty(), sealedParents(parent)));
    }

    /** Returns the constants of an enum, or an empty list for any other type. */
    public static List<Enum<?>> constants(Class<?> type) {
        return type.isEnum() ? List.of((Enum<?>[]) type.getEnumConstants()) : List.of();
    }

    /** Returns the field of an enum constant, which has the constant's annotations. */
    public static Field fieldOf(Enum<?> constant) {
        return requireNonNull(ReflectionUtils.findField(constant.getDeclaringClass(), constant.name()));
    }
}
