package dev.risky.spring.webflux;

import dev.risky.spring.http.HandlerReturnType;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.reactive.HandlerResult;
import org.springframework.web.reactive.HandlerResultHandler;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** Passes a value to the first result handler that supports it, as {@code DispatcherHandler} does. */
final class DelegateResultHandlers {

    private final Supplier<List<HandlerResultHandler>> handlers;

    /** The skipped classes are Risky's handlers that have already seen the value. */
    DelegateResultHandlers(ObjectProvider<HandlerResultHandler> all, Set<Class<?>> skipped) {
        this.handlers = SingletonSupplier.of(() -> all.orderedStream()
                .filter(handler -> !skipped.contains(handler.getClass()))
                .toList());
    }

    Mono<Void> handle(ServerWebExchange exchange, HandlerResult returned) {
        for (HandlerResultHandler handler : handlers.get()) {
            if (handler.supports(returned)) {
                return handler.handleResult(exchange, returned);
            }
        }
        return Mono.error(new IllegalStateException("No HandlerResultHandler takes the value of "
                + HandlerReturnType.nameOf(returned.getReturnTypeSource()) + "."));
    }
}
