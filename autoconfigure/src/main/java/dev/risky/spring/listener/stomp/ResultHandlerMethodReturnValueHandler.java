package dev.risky.spring.listener.stomp;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.entry.EntryMethodInvoker;
import dev.risky.spring.entry.EntryMethodInvokerRegistry;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.messaging.Message;
import org.springframework.messaging.handler.invocation.AsyncHandlerMethodReturnValueHandler;
import org.springframework.messaging.handler.invocation.HandlerMethodReturnValueHandler;
import org.springframework.messaging.handler.invocation.HandlerMethodReturnValueHandlerComposite;

/**
 * Passes an Ok's value on to Spring's return value handlers, and throws an Err. Spring takes that exception to the
 * {@code @MessageExceptionHandler}s, as it does one that the method throws.
 */
final class ResultHandlerMethodReturnValueHandler implements AsyncHandlerMethodReturnValueHandler {

    private final HandlerMethodReturnValueHandlerComposite delegates = new HandlerMethodReturnValueHandlerComposite();
    private final EntryMethodInvokerRegistry invokers;

    ResultHandlerMethodReturnValueHandler(
            List<HandlerMethodReturnValueHandler> delegates, EntryMethodInvokerRegistry invokers) {
        this.delegates.addHandlers(delegates);
        this.invokers = invokers;
    }

    @Override
    public boolean supportsReturnType(MethodParameter type) {
        return invokerFor(type) != null;
    }

    @Override
    public void handleReturnValue(@Nullable Object returned, MethodParameter type, Message<?> message)
            throws Exception {
        Object value = requireNonNull(invokerFor(type)).plainValue(returned);
        if (value != null) {
            delegates.handleReturnValue(value, type, message);
        }
    }

    @Override
    public boolean isAsyncReturnValue(Object returned, MethodParameter type) {
        return delegates.isAsyncReturnValue(returned, type);
    }

    /** Spring passes the Result of the future to {@link #handleReturnValue}. */
    @Override
    public @Nullable CompletableFuture<?> toCompletableFuture(Object returned, MethodParameter type) {
        return delegates.toCompletableFuture(returned, type);
    }

    private @Nullable EntryMethodInvoker invokerFor(MethodParameter type) {
        return invokers.of("stomp", type.getContainingClass(), requireNonNull(type.getMethod()));
    }
}
