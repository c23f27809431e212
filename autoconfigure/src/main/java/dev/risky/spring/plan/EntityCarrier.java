package dev.risky.spring.plan;

import static java.util.Objects.requireNonNullElse;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpEntity;
import org.springframework.http.ResponseEntity;

final class EntityCarrier implements Carrier {

    @Override
    public Class<?> type() {
        return HttpEntity.class;
    }

    @Override
    public boolean canMake(Class<?> declared) {
        return declared.isAssignableFrom(ResponseEntity.class);
    }

    /** An Err's problem has a status of its own. */
    @Override
    public Object wrap(Object content, Class<?> declared) {
        return ResponseEntity.ok(content);
    }

    @Override
    public Object content(Object carried) {
        return requireNonNullElse((Object) ((HttpEntity<?>) carried).getBody(), ReturnShape.Nothing.EMPTY);
    }

    @Override
    public Object map(Object carried, Function<@Nullable Object, @Nullable Object> change) {
        HttpEntity<?> entity = (HttpEntity<?>) carried;
        Object body = change.apply(entity.getBody());
        if (body == entity.getBody()) {
            return entity;
        }
        return entity instanceof ResponseEntity<?> response
                ? new ResponseEntity<>(body, response.getHeaders(), response.getStatusCode())
                : new HttpEntity<>(body, entity.getHeaders());
    }
}
