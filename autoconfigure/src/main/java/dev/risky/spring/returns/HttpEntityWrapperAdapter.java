package dev.risky.spring.returns;

import static java.util.Objects.requireNonNullElse;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpEntity;
import org.springframework.http.ResponseEntity;

/** Adapts {@link HttpEntity} and {@link ResponseEntity}, whose content is the body. */
final class HttpEntityWrapperAdapter implements WrapperAdapter {

    @Override
    public Class<?> type() {
        return HttpEntity.class;
    }

    @Override
    public boolean canMake(Class<?> declared) {
        return declared.isAssignableFrom(ResponseEntity.class);
    }

    /** Wraps the content with status 200. An Err's problem response sets its own status. */
    @Override
    public Object wrap(Object content, Class<?> declared) {
        return ResponseEntity.ok(content);
    }

    @Override
    public Object content(Object wrapper) {
        return requireNonNullElse((Object) ((HttpEntity<?>) wrapper).getBody(), ReturnShape.Nothing.EMPTY);
    }

    @Override
    public Object map(Object wrapper, Function<@Nullable Object, @Nullable Object> change) {
        HttpEntity<?> entity = (HttpEntity<?>) wrapper;
        Object body = change.apply(entity.getBody());
        if (body == entity.getBody()) {
            return entity;
        }
        return entity instanceof ResponseEntity<?> response
                ? new ResponseEntity<>(body, response.getHeaders(), response.getStatusCode())
                : new HttpEntity<>(body, entity.getHeaders());
    }
}
