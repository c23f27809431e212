package dev.risky.spring.problem;

import dev.risky.Result;
import dev.risky.annotation.From;
import dev.risky.spring.Component;
import dev.risky.spring.Hierarchy;
import dev.risky.spring.Internal;
import dev.risky.spring.KotlinTypes;
import dev.risky.spring.MisuseException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;

/** A variant with {@link From}, and the ways by which such variants make one layer's error another's. */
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
            return checked(errorType, List.of());
        }
    };

    private final Class<?> type;
    private final Method accessor;
    private final ResolvableType wrapped;
    private final Constructor<?> constructor;

    private FromVariant(Class<?> type) {
        List<Component> components = Component.of(type);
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

    /** Null for a class without the annotation. */
    static @Nullable FromVariant of(Class<?> variant) {
        return OF_CLASS.get(variant).orElse(null);
    }

    /**
     * Those among the variants of an error type.
     *
     * @throws MisuseException if they, or those of a layer below, cannot work
     */
    public static List<FromVariant> in(Class<?> errorType) {
        return IN_TYPE.get(errorType);
    }

    /** The error as one of that type: itself, or wrapped. Null if there is no way, or more than one. */
    static @Nullable Object fit(Object error, Class<?> errorType) {
        if (errorType.isInstance(error)) {
            return error;
        }
        List<List<FromVariant>> ways = ways(error, errorType);
        return ways.size() == 1 ? wrap(error, ways.get(0)) : null;
    }

    /** What an error wraps; null if it is no wrapper, an empty one, or one whose accessor throws. */
    public static @Nullable Object inside(Object error) {
        FromVariant variant = of(error.getClass());
        return variant == null
                ? null
                : Result.attempt(() -> variant.accessor.invoke(error))
                        .toOptional()
                        .orElse(null);
    }

    /** The first of the wrappers is the outermost. */
    static Object wrap(Object error, List<FromVariant> wrappers) {
        return wrappers.isEmpty()
                ? error
                : BeanUtils.instantiateClass(
                        wrappers.get(0).constructor, wrap(error, wrappers.subList(1, wrappers.size())));
    }

    public ResolvableType wrapped() {
        return wrapped;
    }

    List<FromVariant> around(List<FromVariant> inner) {
        return Stream.concat(Stream.of(this), inner.stream()).toList();
    }

    private static List<List<FromVariant>> ways(Object error, Class<?> errorType) {
        List<FromVariant> direct = in(errorType).stream()
                .filter(variant -> isOf(variant.wrapped, error))
                .toList();
        if (direct.isEmpty()) {
            return in(errorType).stream()
                    .flatMap(variant ->
                            ways(error, variant.wrapped.toClass()).stream().map(variant::around))
                    .toList();
        }
        return direct.stream()
                .filter(variant -> direct.stream()
                        .noneMatch(other -> other != variant && variant.wrapped.isAssignableFrom(other.wrapped)))
                .map(List::of)
                .toList();
    }

    /** A list says what it is a list of only by its elements. */
    private static boolean isOf(ResolvableType type, @Nullable Object error) {
        return type.toClass().isInstance(error)
                && (!(error instanceof Collection<?> several)
                        || several.stream()
                                .allMatch(one ->
                                        one == null || isOf(type.asCollection().getGeneric(0), one)));
    }

    private static List<FromVariant> checked(Class<?> errorType, List<FromVariant> outer) {
        Map<Type, FromVariant> byWrapped = new LinkedHashMap<>();
        MisuseException.checkAll(Hierarchy.of(errorType), type -> {
            FromVariant variant = of(type);
            if (variant != null) {
                variant.checkBeside(byWrapped.putIfAbsent(variant.accessor.getGenericReturnType(), variant));
                variant.checkInside(outer);
            }
        });
        return List.copyOf(byWrapped.values());
    }

    private void checkBeside(@Nullable FromVariant rival) {
        if (rival != null) {
            throw new MisuseException(
                    "both the @From variants " + rival.type.getName() + " and " + type.getName() + " wrap " + wrapped
                            + ".",
                    "Remove @From from one, and wrap in that one with mapErr.");
        }
    }

    private void checkInside(List<FromVariant> outer) {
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
        checked(inner.toClass(), path);
    }
}
