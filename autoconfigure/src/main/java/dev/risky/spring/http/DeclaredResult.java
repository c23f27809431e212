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
 * The Result that a handler declares, inside whatever wrappers.
 *
 * @param around the classes of those wrappers
 */
@Internal
public record DeclaredResult(ResolvableType value, ResolvableType error, List<Class<?>> around) {

    private static final Map<Method, Optional<Class<?>>> VIEWS = new ConcurrentReferenceHashMap<>();

    public static Optional<DeclaredResult> of(HandlerMethod handler) {
        return of(ResolvableType.forMethodReturnType(handler.getMethod(), handler.getBeanType()));
    }

    public static Optional<DeclaredResult> of(ResolvableType type) {
        List<Class<?>> around = new ArrayList<>();
        for (ResolvableType layer : ResultWrappers.layers(type)) {
            if (Result.class.isAssignableFrom(layer.toClass())) {
                ResolvableType result = layer.as(Result.class);
                return Optional.of(new DeclaredResult(result.getGeneric(0), result.getGeneric(1), around));
            }
            around.add(layer.toClass());
        }
        return Optional.empty();
    }

    public Class<?> errorType() {
        return error.toClass();
    }

    /** Whether its Ok is a 204, where the handler names no status. */
    public boolean hasNoContent() {
        return KotlinTypes.isVoid(value.toClass()) && around.stream().noneMatch(HttpEntity.class::isAssignableFrom);
    }

    /** The handler's return type, as it would be if it declared the value. */
    public MethodParameter plainType(HandlerMethod handler) {
        Type plain = KotlinTypes.isVoid(value.toClass())
                ? Void.class
                : BodyTypes.spelledOut(value).getType();
        return new ValueMethodParameter(handler.getReturnType(), plain, null);
    }

    /** The class in the handler's {@code @JsonView}, which may be absent from the class path. */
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

    /** The status that the handler, or else its class, names for a success. */
    public static @Nullable ResponseStatus namedStatus(HandlerMethod handler) {
        ResponseStatus own = handler.getMethodAnnotation(ResponseStatus.class);
        return own != null
                ? own
                : AnnotatedElementUtils.findMergedAnnotation(handler.getBeanType(), ResponseStatus.class);
    }
}
