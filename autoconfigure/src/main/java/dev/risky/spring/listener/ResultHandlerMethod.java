package dev.risky.spring.listener;

import dev.risky.spring.Causes;
import dev.risky.spring.plan.Carriers;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.messaging.Message;
import org.springframework.messaging.handler.invocation.InvocableHandlerMethod;

/** Spring Messaging's call of one method, through its {@link Edge}. The handler that it wraps still resolves the arguments. */
final class ResultHandlerMethod extends InvocableHandlerMethod {

    private final InvocableHandlerMethod springs;
    private final Edge edge;
    private final Delivery delivery;

    private ResultHandlerMethod(InvocableHandlerMethod springs, Edge edge, Delivery delivery) {
        super(springs);
        this.springs = springs;
        this.edge = edge;
        this.delivery = delivery;
    }

    /** The handler itself, for a method that cannot return a Result. */
    static InvocableHandlerMethod around(
            InvocableHandlerMethod handler, String kind, Edges edges, Function<Edge, Delivery> deliveries) {
        InvocableHandlerMethod springs = handler instanceof ResultHandlerMethod ours ? ours.springs : handler;
        Edge edge = edges.of(kind, AopProxyUtils.ultimateTargetClass(springs.getBean()), springs.getMethod());
        return edge == null ? springs : new ResultHandlerMethod(springs, edge, deliveries.apply(edge));
    }

    @Override
    public @Nullable Object invoke(Message<?> message, Object... provided) throws Exception {
        Object value;
        try {
            value = edge.call(() -> springs.invoke(message, provided));
        } catch (Exception thrown) {
            throw delivery.shown(thrown, provided, false);
        }
        return value == null
                ? null
                : delivery.reply(
                        Carriers.mapFailure(
                                value,
                                thrown -> Causes.unwrap(thrown) instanceof Exception exception
                                        ? delivery.shown(exception, provided, true)
                                        : thrown),
                        message);
    }
}
