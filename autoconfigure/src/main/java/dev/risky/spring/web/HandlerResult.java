package dev.risky.spring.web;

import dev.risky.Result;
import dev.risky.spring.Internal;
import dev.risky.spring.plan.ReturnShape;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.http.HttpEntity;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.WebAsyncTask;
import org.springframework.web.method.HandlerMethod;

/** The Result that a handler declares, inside whatever entities and asynchronous wrappers. */
@Internal
public record HandlerResult(ResolvableType value, Class<?> errorType, boolean inEntity) {

    private static final List<Class<?>> WRAPPERS =
            List.of(HttpEntity.class, DeferredResult.class, Callable.class, WebAsyncTask.class);

    private static final Map<Method, Optional<Class<?>>> VIEWS = new ConcurrentReferenceHashMap<>();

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

    /** The handler's return type, as it would be if it declared the value. */
    public MethodParameter plainType(HandlerMethod handler) {
        return new ValueParameter(handler.getReturnType(), spelledOut(value).getType(), null);
    }

    private static ResolvableType spelledOut(ResolvableType type) {
        if (type.isArray()) {
            return type.getComponentType().hasGenerics() ? type : ResolvableType.forClass(type.toClass());
        }
        return type.hasGenerics() && !(type.getType() instanceof Class<?>)
                ? ResolvableType.forClassWithGenerics(
                        type.toClass(),
                        Arrays.stream(type.getGenerics())
                                .map(HandlerResult::spelledOut)
                                .toArray(ResolvableType[]::new))
                : ResolvableType.forClass(type.toClass());
    }

    /** The class in the handler's {@code @JsonView}, which may be absent from the class path. */
    public static @Nullable Class<?> viewOf(@Nullable HandlerMethod handler) {
        return handler == null
                ? null
                : VIEWS.computeIfAbsent(handler.getMethod(), HandlerResult::findView)
                        .orElse(null);
    }

    private static Optional<Class<?>> findView(Method handler) {
        return MergedAnnotations.from(handler, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                .get("com.fasterxml.jackson.annotation.JsonView")
                .getValue("value", Class[].class)
                .filter(views -> views.length > 0)
                .map(views -> views[0]);
    }

    /** The status that the handler, or else its class, names for a success. */
    public static @Nullable ResponseStatus namedStatus(HandlerMethod handler) {
        ResponseStatus own = handler.getMethodAnnotation(ResponseStatus.class);
        return own != null
                ? own
                : AnnotatedElementUtils.findMergedAnnotation(handler.getBeanType(), ResponseStatus.class);
    }
}
