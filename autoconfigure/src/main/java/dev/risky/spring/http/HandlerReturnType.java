package dev.risky.spring.http;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.Internal;
import dev.risky.spring.Names;
import dev.risky.spring.returns.ResultWrappers;
import java.lang.annotation.Annotation;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.http.HttpEntity;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ResponseBody;
import org.springframework.web.bind.annotation.ResponseStatus;

/**
 * Holds what a handler's declaration decides about its response. Spring MVC and WebFlux share these decisions.
 *
 * @param result the Result that the return type declares, or null if it declares none
 * @param body the type inside all wrappers and Results
 * @param namesStatus whether the method or its class has {@code @ResponseStatus}
 */
@Internal
public record HandlerReturnType(
        @Nullable DeclaredResult result, ResolvableType body, boolean rendersView, boolean namesStatus) {

    public static HandlerReturnType of(ResolvableType type, MethodParameter source) {
        boolean writesBody = isAnnotated(source, ResponseBody.class)
                || ResultWrappers.layers(type).stream()
                        .map(ResolvableType::toClass)
                        .anyMatch(layer ->
                                HttpEntity.class.isAssignableFrom(layer) || UnwrappedReturnValue.isStream(layer));
        return new HandlerReturnType(
                DeclaredResult.of(type).orElse(null),
                BodyTypes.in(type),
                !writesBody,
                isAnnotated(source, ResponseStatus.class));
    }

    private static boolean isAnnotated(MethodParameter source, Class<? extends Annotation> annotation) {
        return source.hasMethodAnnotation(annotation)
                || AnnotatedElementUtils.hasAnnotation(source.getContainingClass(), annotation);
    }

    public boolean hasResult() {
        return result != null;
    }

    /** Returns whether the Result is directly inside an entity or an Optional, which may be empty. */
    public boolean mayLackResult() {
        List<Class<?>> wrappers = result == null ? List.of() : result.wrappers();
        return !wrappers.isEmpty() && ResultWrappers.isImmediate(wrappers.get(wrappers.size() - 1));
    }

    /** Returns whether a browser may get the application's error page for this Err. */
    public boolean allowsErrorPage(UnwrappedReturnValue err) {
        return rendersView && err.entity() == null;
    }

    /** Returns whether this Ok is answered with a 204, unless the handler has chosen a status. */
    public boolean isNoContent(UnwrappedReturnValue ok) {
        return ok.isEmptyOk() && result != null && result.hasNoContent();
    }

    /** Returns the type to pass to Spring's own handlers together with {@link UnwrappedReturnValue#plain}. */
    public MethodParameter plainType(UnwrappedReturnValue ok, MethodParameter source) {
        Object value = ok.plain();
        ResolvableType plain = ok.isEmptyOk() && !ok.isOptional() && result != null
                ? BodyTypes.resolved(result.value())
                : ok.bodyType(body);
        if (ok.entity() != null) {
            plain = ResolvableType.forClassWithGenerics(
                    value instanceof ResponseEntity<?> ? ResponseEntity.class : HttpEntity.class, plain);
        }
        return new ValueMethodParameter(source, plain.getType(), value == null ? null : value.getClass());
    }

    public static IllegalStateException nullResult(MethodParameter source) {
        return new IllegalStateException(
                nameOf(source) + " gave null in place of a Result. Return Result.ok(...) or Result.err(...).");
    }

    public static String nameOf(MethodParameter source) {
        return Names.of(source.getContainingClass(), requireNonNull(source.getMethod()));
    }
}
