package dev.risky.spring.web;

import dev.risky.Result;
import dev.risky.spring.Internal;
import dev.risky.spring.plan.ReturnShape;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.http.HttpEntity;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.WebAsyncTask;
import org.springframework.web.method.HandlerMethod;

/** The Result that a handler declares, inside whatever entities and asynchronous wrappers. */
@Internal
public record HandlerResult(ResolvableType value, Class<?> errorType, boolean inEntity) {

    private static final List<Class<?>> WRAPPERS =
            List.of(HttpEntity.class, DeferredResult.class, Callable.class, WebAsyncTask.class);

    public static Optional<HandlerResult> of(HandlerMethod handler) {
        return of(ResolvableType.forMethodReturnType(handler.getMethod(), handler.getBeanType()), false);
    }

    private static Optional<HandlerResult> of(ResolvableType type, boolean inEntity) {
        if (Result.class.isAssignableFrom(type.toClass())) {
            ResolvableType result = type.as(Result.class);
            return Optional.of(
                    new HandlerResult(result.getGeneric(0), result.getGeneric(1).toClass(), inEntity));
        }
        ResolvableType awaited = ReturnShape.awaited(type);
        if (awaited != null) {
            return of(awaited, inEntity);
        }
        return WRAPPERS.stream()
                .filter(wrapper -> wrapper.isAssignableFrom(type.toClass()))
                .findFirst()
                .flatMap(wrapper -> of(type.as(wrapper).getGeneric(0), inEntity || wrapper == HttpEntity.class));
    }

    /** The status that the handler, or else its class, names for a success. */
    public static @Nullable ResponseStatus namedStatus(HandlerMethod handler) {
        ResponseStatus own = handler.getMethodAnnotation(ResponseStatus.class);
        return own != null
                ? own
                : AnnotatedElementUtils.findMergedAnnotation(handler.getBeanType(), ResponseStatus.class);
    }
}
