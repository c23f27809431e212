package dev.risky.spring.oracle;

import dev.risky.Result;
import dev.risky.concurrent.AsyncResult;
import java.util.EnumSet;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.springframework.http.ResponseEntity;

/** What a generated method declares, and what its twin does. */
@SuppressWarnings("FutureReturnValueIgnored") // A generated method returns it.
enum Shape {
    RESULT("Result<String, Oops>", "String"),
    VARIABLE("T", "T"),
    OBJECT("Object", "Object"),
    OPTIONAL("Optional<Result<String, Oops>>", "Optional<String>"),
    ENTITY("ResponseEntity<Result<String, Oops>>", "ResponseEntity<String>"),
    FUTURE("CompletableFuture<Result<String, Oops>>", "CompletableFuture<String>"),
    ASYNC_RESULT("AsyncResult<String, Oops>", "CompletableFuture<String>"),
    FUTURE_ENTITY(
            "CompletableFuture<ResponseEntity<Result<String, Oops>>>", "CompletableFuture<ResponseEntity<String>>"),
    MONO("reactor.core.publisher.Mono<Result<String, Oops>>", "reactor.core.publisher.Mono<String>");

    static Shape[] blocking() {
        return EnumSet.complementOf(EnumSet.of(MONO)).toArray(Shape[]::new);
    }

    final String withResult;
    final String plain;

    Shape(String withResult, String plain) {
        this.withResult = withResult;
        this.plain = plain;
    }

    boolean namesResult() {
        return this != VARIABLE && this != OBJECT;
    }

    boolean isFuture() {
        return plain.startsWith("CompletableFuture");
    }

    Object wrap(Object content) {
        if (this == ASYNC_RESULT && content instanceof Result<?, ?> result) {
            return AsyncResult.of(result);
        }
        return isFuture() ? CompletableFuture.completedFuture(asCached(content)) : wrapAtOnce(content);
    }

    /** Spring stores what an {@code Optional} or a future holds. */
    Object asCached(Object content) {
        return this == ENTITY || this == FUTURE_ENTITY ? ResponseEntity.ok(content) : content;
    }

    Object failed(Exception failure) {
        CompletableFuture<Result<String, Oops>> failed = CompletableFuture.failedFuture(failure);
        return this == ASYNC_RESULT ? AsyncResult.of(failed) : failed;
    }

    private Object wrapAtOnce(Object content) {
        return this == OPTIONAL ? Optional.of(content) : asCached(content);
    }

    static Object content(Object returned) {
        if (returned instanceof CompletableFuture<?> future) {
            return content(future.join());
        }
        if (returned instanceof Optional<?> optional) {
            return content(optional.orElseThrow());
        }
        return returned instanceof ResponseEntity<?> entity ? content(entity.getBody()) : returned;
    }
}
