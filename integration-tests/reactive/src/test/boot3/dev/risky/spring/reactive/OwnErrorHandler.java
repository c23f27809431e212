package dev.risky.spring.reactive;

import org.springframework.boot.web.reactive.error.ErrorWebExceptionHandler;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** Its interface moved between the Boot lines. */
@Order(-1)
class OwnErrorHandler implements ErrorWebExceptionHandler {
    @Override
    public Mono<Void> handle(ServerWebExchange exchange, Throwable thrown) {
        exchange.getResponse().setStatusCode(HttpStatus.LOOP_DETECTED);
        return Mono.empty();
    }
}
