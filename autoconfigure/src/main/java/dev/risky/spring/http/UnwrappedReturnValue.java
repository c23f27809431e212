package dev.risky.spring.http;

import dev.risky.Result;
import dev.risky.spring.Internal;
import dev.risky.spring.KotlinTypes;
import dev.risky.spring.returns.ResultWrappers;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpEntity;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseEntity;
import org.springframework.util.ClassUtils;
import org.springframework.util.CollectionUtils;
import org.springframework.util.LinkedCaseInsensitiveMap;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyEmitter;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;

/**
 * Holds a handler's return value, with its entities, Optionals and Oks taken off.
 *
 * @param entity the status and headers of all the entities, where an inner entity overrides an outer one
 * @param isOptional whether the content was the value of an Optional
 * @param hadOk whether the content came out of an Ok
 */
@Internal
public record UnwrappedReturnValue(
        @Nullable HttpEntity<?> entity,
        boolean isOptional,
        boolean hadOk,
        @Nullable Object content) {

    private static final boolean HAS_MVC = ClassUtils.isPresent(
            "org.springframework.web.servlet.DispatcherServlet", UnwrappedReturnValue.class.getClassLoader());

    public static final UnwrappedReturnValue NOTHING = new UnwrappedReturnValue(null, false, false, null);

    /** Takes the entities, Optionals and Oks off a value. */
    public static UnwrappedReturnValue of(@Nullable Object value) {
        return NOTHING.open(value);
    }

    /** Continues unwrapping with a value that replaces the content, such as the value of a completed future. */
    public UnwrappedReturnValue open(@Nullable Object value) {
        if (value instanceof Result.Ok<?, ?> ok) {
            return new UnwrappedReturnValue(entity, isOptional, true, null).open(KotlinTypes.orNull(ok.value()));
        }
        Object inside = ResultWrappers.open(value);
        if (inside == value) {
            return new UnwrappedReturnValue(entity, isOptional, hadOk, value);
        }
        return value instanceof HttpEntity<?> inner
                ? new UnwrappedReturnValue(entity == null ? inner : merged(entity, inner), false, hadOk, null)
                        .open(inside)
                : new UnwrappedReturnValue(entity, value instanceof Optional<?>, hadOk, null).open(inside);
    }

    public boolean hasResult() {
        return hadOk || content instanceof Result<?, ?>;
    }

    public HttpHeaders headers() {
        return entity == null ? HttpHeaders.EMPTY : entity.getHeaders();
    }

    /** Returns whether the content is one of Spring MVC's streams, which write the response themselves. */
    public boolean isStream() {
        return content != null && isStream(content.getClass());
    }

    static boolean isStream(Class<?> type) {
        return HAS_MVC
                && (StreamingResponseBody.class.isAssignableFrom(type)
                        || ResponseBodyEmitter.class.isAssignableFrom(type));
    }

    public boolean isEmptyOk() {
        return hadOk && content == null && entity == null;
    }

    /**
     * Returns the content as a handler without a Result would return it. A stream or a resource loses its Optional,
     * because Spring would not find it there.
     */
    public @Nullable Object body() {
        return isOptional && !isStream() && !(content instanceof Resource) ? Optional.ofNullable(content) : content;
    }

    public ResolvableType bodyType(ResolvableType contentType) {
        // Spring recognises a stream inside an entity only by the declared type.
        ResolvableType type = isStream() ? ResolvableType.forInstance(content) : contentType;
        return body() instanceof Optional<?> ? ResolvableType.forClassWithGenerics(Optional.class, type) : type;
    }

    /** Returns the body, inside an entity if the handler returned one. */
    public @Nullable Object plain() {
        Object body = body();
        if (entity == null) {
            return body;
        }
        // Keep an entity that already has this body, because a return value handler may look for its subclass.
        if (entity.getBody() == body && !isStream()) {
            return entity;
        }
        return isStream() && !(entity instanceof ResponseEntity<?>)
                ? ResponseEntity.ok().headers(headers()).body(body)
                : withStatusOf(entity, headers(), body);
    }

    private static HttpEntity<?> merged(HttpEntity<?> outer, HttpEntity<?> inner) {
        Map<String, List<String>> both = new LinkedCaseInsensitiveMap<>();
        outer.getHeaders().forEach(both::put);
        inner.getHeaders()
                .forEach((name, values) -> both.put(
                        name, ProblemResponseHeaders.joined(name, both.getOrDefault(name, List.of()), values)));
        HttpHeaders headers = new HttpHeaders(CollectionUtils.toMultiValueMap(both));
        return withStatusOf(inner instanceof ResponseEntity<?> ? inner : outer, headers, null);
    }

    private static HttpEntity<?> withStatusOf(HttpEntity<?> entity, HttpHeaders headers, @Nullable Object body) {
        return entity instanceof ResponseEntity<?> response
                ? ResponseEntity.status(response.getStatusCode())
                        .headers(headers)
                        .body(body)
                : new HttpEntity<>(body, headers);
    }
}
