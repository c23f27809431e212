package dev.risky.spring.plan;

import dev.risky.Result;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/** The types whose content only Spring or a subscriber gets. A handler may return them, but no advice can look inside. */
final class UnreadCarriers {

    private static final List<String> OF_MVC = List.of(
            "org.springframework.web.context.request.async.DeferredResult",
            "java.util.concurrent.Callable",
            "org.springframework.web.context.request.async.WebAsyncTask");

    private static final Set<String> STREAMS = Set.of(
            "java.util.concurrent.Flow$Publisher",
            "org.reactivestreams.Publisher",
            "reactor.core.publisher.Flux",
            "kotlinx.coroutines.flow.Flow");

    private static final List<Class<?>> PRESENT_OF_MVC = OF_MVC.stream()
            .filter(Carriers::isPresent)
            .<Class<?>>map(name -> ClassUtils.resolveClassName(name, UnreadCarriers.class.getClassLoader()))
            .toList();

    private UnreadCarriers() {}

    static boolean include(Class<?> type) {
        return OF_MVC.contains(type.getName()) || STREAMS.contains(type.getName());
    }

    static boolean hideResult(ResolvableType type) {
        return include(type.toClass()) && type.getGeneric(0).toClass() == Result.class;
    }

    /** The wrapper of Spring MVC's that this type is or extends. */
    static @Nullable Class<?> ofMvc(Class<?> type) {
        for (Class<?> wrapper : PRESENT_OF_MVC) {
            if (wrapper.isAssignableFrom(type)) {
                return wrapper;
            }
        }
        return null;
    }
}
