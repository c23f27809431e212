package dev.risky.spring.http;

import dev.risky.Result;
import dev.risky.spring.Internal;
import dev.risky.spring.plan.ReturnShape;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.WebAsyncTask;

/** What Spring lets a handler put around its answer: the return shapes' carriers, and three types of Spring MVC's. */
@Internal
public final class Wrappers {

    private static final List<Class<?>> OF_MVC = List.of(DeferredResult.class, Callable.class, WebAsyncTask.class);

    /** Also ends a type that is bounded by itself. */
    private static final int MAX_DEPTH = 12;

    private Wrappers() {}

    /** The type, and then what each wrapper or Result holds, from the outside in. */
    public static List<ResolvableType> layers(ResolvableType type) {
        return Stream.iterate(type, Objects::nonNull, Wrappers::content)
                .limit(MAX_DEPTH)
                .toList();
    }

    /** The type inside all wrappers and Results. */
    public static ResolvableType body(ResolvableType type) {
        List<ResolvableType> layers = layers(type);
        return spelledOut(layers.get(layers.size() - 1));
    }

    /** What Spring can wait on for the content of this value; null if there is nothing to wait for. */
    public static @Nullable Object awaitable(@Nullable Object value) {
        for (Class<?> wrapper : OF_MVC) {
            if (wrapper.isInstance(value)) {
                return value;
            }
        }
        return ReturnShape.awaitable(value);
    }

    /** With no variables left in it, which mean nothing outside the type that it was taken from. */
    public static ResolvableType spelledOut(ResolvableType type) {
        return spelledOut(type, MAX_DEPTH);
    }

    private static ResolvableType spelledOut(ResolvableType type, int depth) {
        if (type.isArray()) {
            return type.getComponentType().hasGenerics() ? type : ResolvableType.forClass(type.toClass());
        }
        return depth > 0 && type.hasGenerics() && !(type.getType() instanceof Class<?>)
                ? ResolvableType.forClassWithGenerics(
                        type.toClass(),
                        Arrays.stream(type.getGenerics())
                                .map(argument -> spelledOut(argument, depth - 1))
                                .toArray(ResolvableType[]::new))
                : ResolvableType.forClass(type.toClass());
    }

    private static @Nullable ResolvableType content(ResolvableType type) {
        return Stream.concat(Stream.of(Result.class), OF_MVC.stream())
                .filter(wrapper -> wrapper.isAssignableFrom(type.toClass()))
                .findFirst()
                .map(wrapper -> type.as(wrapper).getGeneric(0))
                .orElseGet(() -> ReturnShape.carried(type));
    }
}
