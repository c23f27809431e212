package dev.risky.spring.webflux;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.http.UnwrappedReturnValue;
import java.util.function.Supplier;
import org.springframework.core.Ordered;
import org.springframework.web.reactive.HandlerResult;
import org.springframework.web.reactive.HandlerResultHandler;
import org.springframework.web.reactive.function.server.EntityResponse;
import org.springframework.web.reactive.function.server.RenderingResponse;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.reactive.function.server.support.ServerResponseResultHandler;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** Lets the body of a functional route be a Result. Any other response goes to Spring as it is. */
record RouteHandlerResultHandler(Supplier<ServerResponseResultHandler> delegate, ProblemWriter writer)
        implements HandlerResultHandler, Ordered {
    @Override
    public int getOrder() {
        return -101;
    }

    @Override
    public boolean supports(HandlerResult returned) {
        if (returned.getReturnValue() instanceof EntityResponse<?> response) {
            return UnwrappedReturnValue.of(response.entity()).hasResult()
                    || ReactiveValues.adapterOf(response.entity()) != null;
        }
        // The body of a BodyInserter cannot be inspected, so it may hold a Result.
        return returned.getReturnValue() instanceof ServerResponse
                && !(returned.getReturnValue() instanceof RenderingResponse);
    }

    @Override
    public Mono<Void> handleResult(ServerWebExchange exchange, HandlerResult returned) {
        ServerResponse given = (ServerResponse) requireNonNull(returned.getReturnValue());
        UnwrappedReturnValue unwrapped =
                UnwrappedReturnValue.of(given instanceof EntityResponse<?> response ? response.entity() : null);
        if (unwrapped.content() instanceof Result.Err<?, ?> err) {
            // Do not let the response write itself, because it answers 304 if its ETag matches.
            if (!exchange.getResponse().isCommitted()) {
                new ReactiveResponseHeaders(exchange.getResponse()).keep(given.headers());
                exchange.getResponse().getCookies().putAll(given.cookies());
            }
            return writer.answer(err, unwrapped.headers(), exchange);
        }
        return ServerResponse.ok()
                .build((same, context) ->
                        given.writeTo(exchange, new RouteBodyHttpMessageWriter(exchange, context, writer)))
                .map(wrapped -> new HandlerResult(returned.getHandler(), wrapped, returned.getReturnTypeSource()))
                .flatMap(wrapped -> delegate.get().handleResult(exchange, wrapped));
    }
}
