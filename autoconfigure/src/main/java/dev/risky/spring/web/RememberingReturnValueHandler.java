package dev.risky.spring.web;

import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.AsyncHandlerMethodReturnValueHandler;
import org.springframework.web.method.support.HandlerMethodReturnValueHandler;
import org.springframework.web.method.support.HandlerMethodReturnValueHandlerComposite;
import org.springframework.web.method.support.ModelAndViewContainer;

/**
 * Passes a value to the first handler that supports its type, as Spring's composite does, and remembers that choice. Spring
 * has already searched its handlers once to find Risky's, and a second search cost each request about 3%.
 */
final class RememberingReturnValueHandler extends HandlerMethodReturnValueHandlerComposite {

    private record Key(@Nullable Method method, Class<?> controller, Class<?> valueClass, Type valueType) {}

    private final Map<Key, HandlerMethodReturnValueHandler> chosen = new ConcurrentHashMap<>();

    /**
     * An asynchronous handler is chosen by the value itself, so no choice can be remembered while there is one. Risky's
     * own does not count, because it has already taken the value out of its Result.
     */
    private final boolean dependsOnValue;

    RememberingReturnValueHandler(List<HandlerMethodReturnValueHandler> handlers) {
        addHandlers(handlers);
        this.dependsOnValue = handlers.stream()
                .filter(AsyncHandlerMethodReturnValueHandler.class::isInstance)
                .anyMatch(handler -> !(handler instanceof ResultReturnValueHandler));
    }

    @Override
    public void handleReturnValue(
            @Nullable Object value, MethodParameter type, ModelAndViewContainer mav, NativeWebRequest request)
            throws Exception {
        HandlerMethodReturnValueHandler handler = dependsOnValue ? null : handlerFor(type);
        if (handler == null) {
            super.handleReturnValue(value, type, mav, request);
        } else {
            handler.handleReturnValue(value, type, mav, request);
        }
    }

    private @Nullable HandlerMethodReturnValueHandler handlerFor(MethodParameter type) {
        Key key = new Key(
                type.getMethod(), type.getContainingClass(), type.getParameterType(), type.getGenericParameterType());
        HandlerMethodReturnValueHandler known = chosen.get(key);
        return known != null
                ? known
                : chosen.computeIfAbsent(
                        key,
                        same -> getHandlers().stream()
                                .filter(handler -> handler.supportsReturnType(type))
                                .findFirst()
                                .orElse(null));
    }
}
