package dev.risky.spring.problem.stored;

import dev.risky.spring.json.mapping.ErrorFormat;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.CollectionFactory;
import org.springframework.core.ResolvableType;

/** Converts collections, arrays, maps and optionals of errors to JSON trees and back. A null element stays null. */
final class ErrorContainers {

    private ErrorContainers() {}

    static @Nullable Object toTree(
            Object container, Function<Object, String> keys, Function<Object, @Nullable Object> elements) {
        Function<@Nullable Object, @Nullable Object> orNull = item -> item == null ? null : elements.apply(item);
        if (container instanceof Map<?, ?> map) {
            Map<String, @Nullable Object> tree = new LinkedHashMap<>();
            map.forEach((key, item) -> tree.put(keys.apply(key), orNull.apply(item)));
            return tree;
        }
        if (container instanceof Optional<?> optional) {
            return orNull.apply(optional.orElse(null));
        }
        return (container instanceof Object[] array ? Arrays.asList(array) : (Collection<?>) container)
                .stream().map(orNull).toList();
    }

    /**
     * Returns whether {@link #fromTree} can build the type from the tree. A map class from outside {@code java.util} is
     * left to the mapper, which may know how to create it.
     */
    static boolean canRead(Object tree, Class<?> type) {
        return type == Optional.class
                || (tree instanceof Map<?, ?>
                        && Map.class.isAssignableFrom(type)
                        && type.getPackageName().equals("java.util"))
                || (tree instanceof List<?>
                        && (Collection.class.isAssignableFrom(type) || Object[].class.isAssignableFrom(type)));
    }

    static Object fromTree(
            Object tree,
            ResolvableType declared,
            BiFunction<Object, ResolvableType, Object> keys,
            UnaryOperator<Object> elements) {
        Class<?> type = declared.toClass();
        Class<?> element = ErrorFormat.elementOf(declared).toClass();
        if (type == Optional.class) {
            return Optional.of(elements.apply(tree));
        }
        if (tree instanceof Map<?, ?> members) {
            ResolvableType key =
                    ResolvableType.forClass(declared.asMap().getGeneric(0).toClass());
            Map<Object, @Nullable Object> map = CollectionFactory.createMap(type, key.toClass(), members.size());
            members.forEach((name, item) -> map.put(keys.apply(name, key), item == null ? null : elements.apply(item)));
            return map;
        }
        Collection<@Nullable Object> read =
                CollectionFactory.createCollection(type.isArray() ? List.class : type, element, 0);
        ((List<?>) tree).forEach(item -> read.add(item == null ? null : elements.apply(item)));
        return type.isArray() ? read.toArray((Object[]) Array.newInstance(element, 0)) : read;
    }

    /**
     * Returns the interface of a JDK container class, because most such classes cannot be instantiated from outside the
     * JDK. Any other class is returned as it is.
     */
    static Class<?> buildable(Class<?> type) {
        return Stream.<Class<?>>of(Map.class, Set.class, Collection.class)
                .filter(container ->
                        container.isAssignableFrom(type) && type.getName().startsWith("java."))
                .<Class<?>>map(container -> container == Collection.class ? List.class : container)
                .findFirst()
                .orElse(type);
    }
}
