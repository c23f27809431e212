package dev.risky.spring.client;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.KotlinTypes;
import java.lang.reflect.Type;
import java.util.Optional;
import java.util.function.Function;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseEntity;

/** Describes how the body of a response becomes the Result that a client method declares. */
record ResultBody(ResolvableType valueType, ResolvableType errorType) {

    /** Replaces Spring's IllegalArgumentException, which no conversion rule for a client's exceptions would match. */
    static final String INVALID_CONTENT_TYPE = "The content type of the answer is not valid.";

    /** Returns the type that the body of a successful response is read as. */
    Type type() {
        Class<?> declared = valueType.toClass();
        if (declared == HttpHeaders.class || KotlinTypes.isVoid(declared)) {
            return Void.class;
        }
        boolean isWrapped = declared == ResponseEntity.class || declared == Optional.class;
        return (isWrapped ? valueType.getGeneric(0) : valueType).getType();
    }

    /** Makes the Ok for a successful response. The function creates the client's exception for a missing body. */
    Result<?, ?> toOk(ResponseEntity<?> entity, Function<String, RuntimeException> unreadable) {
        Class<?> declared = valueType.toClass();
        Object body = entity.getBody();
        if (declared == ResponseEntity.class) {
            return Result.ok(entity);
        }
        if (declared == HttpHeaders.class) {
            return Result.ok(entity.getHeaders());
        }
        if (declared == Optional.class) {
            return Result.ok(Optional.ofNullable(body));
        }
        if (KotlinTypes.isVoid(declared)) {
            return declared == Void.class ? Result.ok() : Result.ok(requireNonNull(KotlinTypes.instanceOf(declared)));
        }
        if (body != null) {
            return Result.ok(body);
        }
        if (declared == String.class || declared == byte[].class) {
            return Result.ok(declared == String.class ? "" : new byte[0]);
        }
        throw unreadable.apply(
                "The answer is a " + entity.getStatusCode().value() + " whose body is empty or null, where a "
                        + declared.getName() + " was expected. Declare Void or Optional if it may have none.");
    }
}
