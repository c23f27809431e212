package dev.risky.spring.returns;

import dev.risky.Result;
import java.util.Iterator;
import java.util.List;
import java.util.stream.BaseStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/**
 * Recognises the wrappers that advice cannot look into, such as a {@code Flux}, a {@code Callable} or one of the
 * application's classes.
 */
final class UnsupportedWrapperTypes {

    private static final List<Class<?>> OF_MVC = Stream.of(
                    "org.springframework.web.context.request.async.DeferredResult",
                    "java.util.concurrent.Callable",
                    "org.springframework.web.context.request.async.WebAsyncTask")
            .filter(ResultWrappers::isPresent)
            .<Class<?>>map(name -> ClassUtils.resolveClassName(name, UnsupportedWrapperTypes.class.getClassLoader()))
            .toList();

    private UnsupportedWrapperTypes() {}

    /**
     * Returns whether a type without a {@link WrapperAdapter} wraps a Result. Such a type has one type argument, and is
     * not a collection of values.
     */
    static boolean hideResult(ResolvableType type) {
        return mayWrap(type.toClass())
                && ResultWrappers.layers(type.getGeneric(0)).stream()
                        .anyMatch(layer -> layer.toClass() == Result.class);
    }

    /**
     * Returns whether the type could be an unsupported wrapper. The types in {@code java.util.function} are excluded: a
     * function may be called any number of times, so its Result is not the method's.
     */
    static boolean mayWrap(Class<?> type) {
        return type.getTypeParameters().length == 1
                && ResultWrappers.of(type) == null
                && type != Class.class
                && Stream.of(Iterable.class, Iterator.class, BaseStream.class)
                        .noneMatch(collection -> collection.isAssignableFrom(type))
                && (ofMvc(type) != null || !type.getPackageName().equals("java.util.function"));
    }

    /** Returns the Spring MVC asynchronous wrapper that this type is or extends, or null if there is none. */
    static @Nullable Class<?> ofMvc(Class<?> type) {
        for (Class<?> wrapper : OF_MVC) {
            if (wrapper.isAssignableFrom(type)) {
                return wrapper;
            }
        }
        return null;
    }
}
