package dev.risky.spring.problem;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.annotation.From;
import dev.risky.spring.Internal;
import dev.risky.spring.KotlinTypes;
import dev.risky.spring.MisuseException;
import dev.risky.spring.RecordProperty;
import dev.risky.spring.TypeHierarchy;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;

/**
 * Describes a variant that is annotated with {@link From}, and uses such variants to convert one layer's error to
 * another layer's error type.
 */
@Internal
public final class FromVariant {
    private static final ClassValue<Optional<FromVariant>> OF_CLASS = new ClassValue<>() {
        @Override
        protected Optional<FromVariant> computeValue(Class<?> type) {
            return type.isAnnotationPresent(From.class) ? Optional.of(new FromVariant(type)) : Optional.empty();
        }
    };

    private static final ClassValue<List<FromVariant>> IN_TYPE = new ClassValue<>() {
        @Override
        protected List<FromVariant> computeValue(Class<?> errorType) {
            return checked(errorType, List.of(), new HashSet<>());
        }
    };

    private final Class<?> type;
    private final Method accessor;
    private final ResolvableType wrapped;
    private final Constructor<?> constructor;

    private FromVariant(Class<?> type) {
        List<RecordProperty> components = RecordProperty.of(type);
        if (components.size() != 1) {
            throw new MisuseException(
                    "the @From variant " + type.getName() + " has no single component to hold the error that it wraps.",
                    "Make it a record with just that component, as in record Stock(StockError error).");
        }
        if (KotlinTypes.givesValueClass(components.get(0).accessor())) {
            throw new MisuseException(
                    "the @From variant " + type.getName() + " wraps a value class, whose type the JVM does not keep.",
                    "Declare the component with a sealed interface that the value class implements, or use a data class.");
        }
        this.type = type;
        this.accessor = components.get(0).accessor();
        this.wrapped = ResolvableType.forMethodReturnType(accessor);
        this.constructor = Result.attempt(() -> ReflectionUtils.accessibleConstructor(type, accessor.getReturnType()))
                .unwrap();
        ReflectionUtils.makeAccessible(accessor);
    }

    /** Returns the description of a variant, or null if the class does not have {@code @From}. */
    public static @Nullable FromVariant of(Class<?> variant) {
        return OF_CLASS.get(variant).orElse(null);
    }

    /**
     * Returns the {@code @From} variants of an error type.
     *
     * @throws MisuseException if those variants, or the variants of an error type that they hold, are invalid
     */
    public static List<FromVariant> in(Class<?> errorType) {
        return IN_TYPE.get(errorType);
    }

    /**
     * Returns the error as an instance of the error type, wrapped in {@code @From} variants if necessary. Returns null
     * if there is no path to the type, or more than one.
     */
    static @Nullable Object toErrorType(Object error, Class<?> errorType) {
        if (errorType.isInstance(error)) {
            return error;
        }
        List<List<FromVariant>> paths = paths(error, errorType, new HashMap<>());
        return paths.size() == 1 ? wrap(error, paths.get(0)) : null;
    }

    /**
     * Returns the error that a {@code @From} variant holds. Returns null if the argument is no such variant, if it
     * holds null, or if its accessor throws.
     */
    public static @Nullable Object inside(Object error) {
        FromVariant variant = of(error.getClass());
        return variant == null
                ? null
                : Result.attempt(() -> variant.accessor.invoke(error))
                        .toOptional()
                        .orElse(null);
    }

    /** Wraps the error in these variants, of which the first is the outermost. */
    static Object wrap(Object error, List<FromVariant> wrappers) {
        return wrappers.isEmpty() ? error : wrappers.get(0).wrap(wrap(error, wrappers.subList(1, wrappers.size())));
    }

    /** Returns an instance of this variant that holds the error. */
    public Object wrap(Object error) {
        return BeanUtils.instantiateClass(constructor, error);
    }

    public ResolvableType wrapped() {
        return wrapped;
    }

    List<FromVariant> around(List<FromVariant> inner) {
        return Stream.concat(Stream.of(this), inner.stream()).toList();
    }

    /** Returns at most two paths, which is enough to tell that there is no single one. */
    private static List<List<FromVariant>> paths(
            Object error, Class<?> errorType, Map<Class<?>, List<List<FromVariant>>> known) {
        if (!known.containsKey(errorType)) {
            known.put(errorType, findPaths(error, errorType, known));
        }
        return requireNonNull(known.get(errorType));
    }

    private static List<List<FromVariant>> findPaths(
            Object error, Class<?> errorType, Map<Class<?>, List<List<FromVariant>>> known) {
        List<FromVariant> direct = in(errorType).stream()
                .filter(variant -> isOf(variant.wrapped, error))
                .toList();
        if (direct.isEmpty()) {
            return in(errorType).stream()
                    .flatMap(variant -> paths(error, variant.wrapped.toClass(), known).stream()
                            .map(variant::around))
                    .limit(2)
                    .toList();
        }
        return direct.stream()
                .filter(variant -> direct.stream()
                        .noneMatch(other -> other != variant && variant.wrapped.isAssignableFrom(other.wrapped)))
                .map(List::of)
                .toList();
    }

    /** A collection's element type is erased at run time, so each element is checked. */
    private static boolean isOf(ResolvableType type, @Nullable Object error) {
        return type.toClass().isInstance(error)
                && (!(error instanceof Collection<?> several)
                        || several.stream()
                                .allMatch(element -> element == null
                                        || isOf(type.asCollection().getGeneric(0), element)));
    }

    /** Many paths may lead to one type, so the types that have passed are not checked again. */
    private static List<FromVariant> checked(Class<?> errorType, List<FromVariant> outer, Set<Class<?>> passed) {
        Map<Type, FromVariant> byWrapped = new LinkedHashMap<>();
        MisuseException.checkAll(TypeHierarchy.of(errorType), type -> {
            FromVariant variant = of(type);
            if (variant == null) {
                return;
            }
            FromVariant duplicate = byWrapped.putIfAbsent(variant.accessor.getGenericReturnType(), variant);
            if (duplicate != null) {
                throw new MisuseException(
                        "both the @From variants " + duplicate.type.getName() + " and " + type.getName() + " wrap "
                                + variant.wrapped + ".",
                        "Remove @From from one, and wrap in that one with mapErr.");
            }
            variant.checkNoCycle(outer, passed);
        });
        passed.add(errorType);
        return List.copyOf(byWrapped.values());
    }

    private void checkNoCycle(List<FromVariant> outer, Set<Class<?>> passed) {
        List<FromVariant> path = Stream.concat(outer.stream(), Stream.of(this)).toList();
        if (outer.contains(this)) {
            throw new MisuseException(
                    "the @From variants form a cycle: "
                            + path.stream()
                                    .skip(outer.indexOf(this))
                                    .map(variant -> variant.type.getName())
                                    .collect(Collectors.joining(" wraps "))
                            + ".",
                    "Remove @From from one of them: a layer wraps only the errors of those below it.");
        }
        ResolvableType inner = wrapped;
        while (Collection.class.isAssignableFrom(inner.toClass()) && inner.hasGenerics()) {
            inner = inner.asCollection().getGeneric(0);
        }
        if (!passed.contains(inner.toClass())) {
            checked(inner.toClass(), path, passed);
        }
    }
}
