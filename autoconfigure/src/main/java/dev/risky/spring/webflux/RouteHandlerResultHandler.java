package dev.risky.spring.webflux;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.http.UnwrappedReturnValue;
import org.springframework.core.PriorityOrdered;
import org.springframework.web.reactive.HandlerResult;
import org.springframework.web.reactive.HandlerResultHandler;
import org.springframework.web.reactive.function.server.EntityResponse;
import org.springframework.web.reactive.function.server.RenderingResponse;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** Lets the body of a functional route be a Result. Any other response goes to Spring as it is. */
record RouteHandlerResultHandler(DelegateResultHandlers delegates, ProblemWriter writer)
        implements HandlerResultHandler, PriorityOrdered {
    /** Follows {@link ControllerHandlerResultHandler}, and comes before the application's handlers for the same reason. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE + 1;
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
        ServerResponse wrapped = ResultWritingServerResponse.around(given, writer);
        return delegates.handle(
                exchange,
                new HandlerResult(
                        returned.getHandler(), wrapped, returned.getReturnTypeSource(), returned.getBindingContext()));
    }
}
