package dev.risky.spring.conformance;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.springframework.http.ResponseEntity;
import org.springframework.messaging.support.GenericMessage;
import org.springframework.util.ClassUtils;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A type that may be around or inside a Result. */
public enum Wrapper {
    OPTIONAL("java.util.Optional"),
    ENTITY("org.springframework.http.ResponseEntity"),
    MESSAGE("org.springframework.messaging.Message"),
    LIST("java.util.List"),
    FUTURE("java.util.concurrent.CompletableFuture"),
    MONO("reactor.core.publisher.Mono"),
    FLUX("reactor.core.publisher.Flux");

    final String className;

    Wrapper(String className) {
        this.className = className;
    }

    String simpleName() {
        return ClassUtils.getShortName(className);
    }

    public boolean isAsynchronous() {
        return this == FUTURE || this == MONO || this == FLUX;
    }

    Object holding(Object content) {
        return switch (this) {
            case OPTIONAL -> Optional.of(content);
            case ENTITY -> ResponseEntity.ok(content);
            case MESSAGE -> new GenericMessage<>(content);
            case LIST -> List.of(content);
            case FUTURE -> CompletableFuture.completedFuture(content);
            case MONO -> Mono.just(content);
            case FLUX -> Flux.just(content);
        };
    }

    /** A wrapper that is not asynchronous cannot hold a failure, so that is thrown. */
    Object failing(RuntimeException failure) {
        return switch (this) {
            case FUTURE -> CompletableFuture.failedFuture(failure);
            case MONO -> Mono.error(failure);
            case FLUX -> Flux.error(failure);
            default -> throw failure;
        };
    }
}
