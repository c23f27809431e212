package dev.risky.spring.http;

import dev.risky.Result;
import dev.risky.spring.Internal;
import dev.risky.spring.KotlinTypes;
import dev.risky.spring.returns.ResultWrappers;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.http.HttpEntity;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.method.HandlerMethod;

/**
 * Describes the Result in a handler's return type, which may be inside wrappers.
 *
 * @param wrappers the classes of those wrappers, from outermost to innermost
 */
@Internal
public record DeclaredResult(ResolvableType value, ResolvableType error, List<Class<?>> wrappers) {

    private static final Map<Method, Optional<Class<?>>> VIEWS = new ConcurrentReferenceHashMap<>();

    public static Optional<DeclaredResult> of(HandlerMethod handler) {
        return of(ResolvableType.forMethodReturnType(handler.getMethod(), handler.getBeanType()));
    }

    public static Optional<DeclaredResult> of(ResolvableType type) {
        List<Class<?>> wrappers = new ArrayList<>();
        for (ResolvableType layer : ResultWrappers.layers(type)) {
            if (Result.class.isAssignableFrom(layer.toClass())) {
                ResolvableType result = layer.as(Result.class);
                return Optional.of(new DeclaredResult(result.getGeneric(0), result.getGeneric(1), wrappers));
            }
            wrappers.add(layer.toClass());
        }
        return Optional.empty();
    }

    /** Returns whether an Ok is answered with a 204, unless the handler names another status. */
    public boolean hasNoContent() {
        return KotlinTypes.isVoid(value.toClass()) && wrappers.stream().noneMatch(HttpEntity.class::isAssignableFrom);
    }

    /** Returns the return type that the handler would have if it declared the Ok's value. */
    public MethodParameter plainType(HandlerMethod handler) {
        Type plain = KotlinTypes.isVoid(value.toClass())
                ? Void.class
                : BodyTypes.resolved(value).getType();
        return new ValueMethodParameter(handler.getReturnType(), plain, null);
    }

    /**
     * Returns the class in the handler's {@code @JsonView}. The annotation is read by name, because Jackson may be
     * absent.
     */
    static @Nullable Class<?> viewOf(@Nullable HandlerMethod handler) {
        return handler == null
                ? null
                : VIEWS.computeIfAbsent(handler.getMethod(), DeclaredResult::findView)
                        .orElse(null);
    }

    private static Optional<Class<?>> findView(Method handler) {
        return MergedAnnotations.from(handler, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                .get("com.fasterxml.jackson.annotation.JsonView")
                .getValue("value", Class[].class)
                .filter(views -> views.length > 0)
                .map(views -> views[0]);
    }

    /** Returns the {@code @ResponseStatus} of the handler method, or else that of its class. */
    public static @Nullable ResponseStatus namedStatus(HandlerMethod handler) {
        ResponseStatus own = handler.getMethodAnnotation(ResponseStatus.class);
        return own != null
                ? own
                : AnnotatedElementUtils.findMergedAnnotation(handler.getBeanType(), ResponseStatus.class);
    }
}
