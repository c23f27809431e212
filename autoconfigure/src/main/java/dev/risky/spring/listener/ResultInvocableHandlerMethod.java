package dev.risky.spring.listener;

import dev.risky.spring.Causes;
import dev.risky.spring.Internal;
import dev.risky.spring.entry.EntryMethodInvoker;
import dev.risky.spring.entry.EntryMethodInvokerRegistry;
import dev.risky.spring.entry.PlainView;
import dev.risky.spring.returns.ResultWrappers;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.messaging.Message;
import org.springframework.messaging.handler.annotation.support.MessageHandlerMethodFactory;
import org.springframework.messaging.handler.invocation.InvocableHandlerMethod;

/**
 * Calls a Spring Messaging handler through its {@link EntryMethodInvoker}, and shapes its exception for the broker. The
 * wrapped handler still resolves the arguments. A plain view's method needs no invoker, since the view has its own.
 */
@Internal
public final class ResultInvocableHandlerMethod extends InvocableHandlerMethod {

    private final InvocableHandlerMethod delegate;
    private final @Nullable EntryMethodInvoker invoker;
    private final ListenerOutcomeAdapter outcomes;

    private ResultInvocableHandlerMethod(
            InvocableHandlerMethod delegate, @Nullable EntryMethodInvoker invoker, ListenerOutcomeAdapter outcomes) {
        super(delegate);
        this.delegate = delegate;
        this.invoker = invoker;
        this.outcomes = outcomes;
    }

    /**
     * Wraps a {@link MessageHandlerMethodFactory}. A method that cannot return a Result keeps the factory's own handler.
     *
     * @param kind the tag of the meter that counts the method's errors
     */
    public static MessageHandlerMethodFactory wrapFactory(
            MessageHandlerMethodFactory factory,
            String kind,
            EntryMethodInvokerRegistry invokers,
            ListenerOutcomeAdapter outcomes) {
        return (bean, method) -> {
            InvocableHandlerMethod made = factory.createInvocableHandlerMethod(bean, method);
            // An endpoint may be registered twice, or share a factory that is wrapped already.
            InvocableHandlerMethod plain =
                    made instanceof ResultInvocableHandlerMethod wrapped ? wrapped.delegate : made;
            if (PlainView.isView(plain.getBean())) {
                return new ResultInvocableHandlerMethod(plain, null, outcomes);
            }
            EntryMethodInvoker invoker =
                    invokers.of(kind, AopProxyUtils.ultimateTargetClass(plain.getBean()), plain.getMethod());
            return invoker == null ? plain : new ResultInvocableHandlerMethod(plain, invoker, outcomes);
        };
    }

    @Override
    public @Nullable Object invoke(Message<?> message, Object... provided) throws Exception {
        Object value;
        try {
            value = invoker == null
                    ? delegate.invoke(message, provided)
                    : invoker.call(() -> delegate.invoke(message, provided));
        } catch (Exception thrown) {
            throw outcomes.adaptException(thrown, provided, false);
        }
        return value == null ? null : ResultWrappers.mapFailure(value, thrown -> adaptFailure(thrown, provided));
    }

    private Throwable adaptFailure(Throwable thrown, Object[] provided) {
        return Causes.unwrap(thrown) instanceof Exception exception
                ? outcomes.adaptException(exception, provided, true)
                : thrown;
    }
}
