package dev.risky.spring.listener;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.messaging.Message;
import org.springframework.messaging.handler.HandlerMethod;
import org.springframework.messaging.handler.invocation.AsyncHandlerMethodReturnValueHandler;
import org.springframework.messaging.handler.invocation.HandlerMethodReturnValueHandler;
import org.springframework.messaging.handler.invocation.HandlerMethodReturnValueHandlerComposite;
import org.springframework.messaging.simp.annotation.support.SimpAnnotationMethodMessageHandler;

/**
 * Stands before a STOMP handler's own return value handlers. They get an Ok's value; an Err is thrown from here, which
 * Spring takes to the {@code @MessageExceptionHandler}s as it does an exception of the method's.
 */
final class StompReturnValues implements AsyncHandlerMethodReturnValueHandler {

    private final HandlerMethodReturnValueHandlerComposite springs = new HandlerMethodReturnValueHandlerComposite();
    private final Edges edges;

    private StompReturnValues(List<HandlerMethodReturnValueHandler> springs, Edges edges) {
        this.springs.addHandlers(springs);
        this.edges = edges;
    }

    static void installIn(SimpAnnotationMethodMessageHandler handler, Edges edges) {
        List<HandlerMethodReturnValueHandler> springs = List.copyOf(handler.getReturnValueHandlers());
        handler.setReturnValueHandlers(null);
        StompEarlyReturns earlyReturns = new StompEarlyReturns(handler, edges);
        handler.setReturnValueHandlers(List.of(earlyReturns, new StompReturnValues(springs, edges)));
        handler.setReturnValueHandlers(springs);
        for (HandlerMethod method : handler.getHandlerMethods().values()) {
            if (edges.of("stomp", method.getBeanType(), method.getMethod()) != null) {
                earlyReturns.watch(method.getBeanType());
            }
        }
    }

    @Override
    public boolean supportsReturnType(MethodParameter type) {
        return edgeOf(type) != null;
    }

    @Override
    public void handleReturnValue(@Nullable Object returned, MethodParameter type, Message<?> message)
            throws Exception {
        Object value = requireNonNull(edgeOf(type)).plain(returned);
        if (value != null) {
            springs.handleReturnValue(value, type, message);
        }
    }

    @Override
    public boolean isAsyncReturnValue(Object returned, MethodParameter type) {
        return springs.isAsyncReturnValue(returned, type);
    }

    /** Its Result comes back to {@link #handleReturnValue}. */
    @Override
    public @Nullable CompletableFuture<?> toCompletableFuture(Object returned, MethodParameter type) {
        return springs.toCompletableFuture(returned, type);
    }

    private @Nullable Edge edgeOf(MethodParameter type) {
        return edges.of("stomp", type.getContainingClass(), requireNonNull(type.getMethod()));
    }
}
