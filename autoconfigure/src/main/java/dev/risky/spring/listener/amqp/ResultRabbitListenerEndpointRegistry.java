package dev.risky.spring.listener.amqp;

import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.entry.EntryMethodInvoker.Audience;
import dev.risky.spring.entry.EntryMethodInvokerRegistry;
import dev.risky.spring.entry.PlainView;
import dev.risky.spring.listener.ListenerMethods;
import dev.risky.spring.listener.ResultAdapting;
import dev.risky.spring.listener.ResultInvocableHandlerMethod;
import java.lang.reflect.Method;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.amqp.rabbit.listener.MethodRabbitListenerEndpoint;
import org.springframework.amqp.rabbit.listener.MultiMethodRabbitListenerEndpoint;
import org.springframework.amqp.rabbit.listener.RabbitListenerContainerFactory;
import org.springframework.amqp.rabbit.listener.RabbitListenerEndpoint;
import org.springframework.amqp.rabbit.listener.RabbitListenerEndpointRegistry;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.messaging.handler.annotation.support.MessageHandlerMethodFactory;

/**
 * Adapts each endpoint whose method may return a Result, and then registers it here or with the application's registry.
 * The class is not final, since an application's aspect may advise the registry.
 */
class ResultRabbitListenerEndpointRegistry extends RabbitListenerEndpointRegistry implements ResultAdapting {

    private static final String KIND = "rabbit";

    private final EntryMethodInvokerRegistry invokers;
    private final BeanFactory beans;
    private @Nullable RabbitListenerEndpointRegistry target;

    ResultRabbitListenerEndpointRegistry(BeanFactory beans) {
        this.invokers = EntryMethodInvokerRegistry.in(beans);
        this.beans = beans;
    }

    RabbitListenerEndpointRegistry forwardingTo(RabbitListenerEndpointRegistry target) {
        this.target = target;
        return this;
    }

    @Override
    public void registerListenerContainer(
            RabbitListenerEndpoint endpoint, RabbitListenerContainerFactory<?> factory, boolean start) {
        if (endpoint instanceof MethodRabbitListenerEndpoint listener
                && (PlainView.isView(listener.getBean()) || ListenerMethods.mayReturnResult(listener.getMethod()))
                && ForeignMember.RABBIT_HANDLER_FACTORY.invoke(listener)
                        instanceof MessageHandlerMethodFactory handlers) {
            Object bean = listener.getBean();
            Method method = listener.getMethod();
            usePlainView(listener);
            MessageHandlerMethodFactory checking = (object, called) -> {
                // The container factory decides whether this is a batch listener, just before it creates the handler.
                if (listener.isBatchListener() && method != null) {
                    ListenerMethods.refuseDiscardedResults(bean, method, invokers);
                }
                return handlers.createInvocableHandlerMethod(object, called);
            };
            listener.setMessageHandlerMethodFactory(ResultInvocableHandlerMethod.wrapFactory(
                    checking, KIND, invokers, new RabbitListenerOutcomeAdapter(factory, beans)));
        }
        if (target == null) {
            super.registerListenerContainer(endpoint, factory, start);
        } else if (start) {
            target.registerListenerContainer(endpoint, factory, true);
        } else {
            target.registerListenerContainer(endpoint, factory);
        }
    }

    /** Spring AMQP reads from a method's declared return type when to acknowledge, and which type a reply's headers name. */
    private void usePlainView(MethodRabbitListenerEndpoint listener) {
        Object bean = listener.getBean();
        List<Method> methods = listener instanceof MultiMethodRabbitListenerEndpoint
                        && ForeignMember.RABBIT_METHODS.get(listener) instanceof List<?> many
                ? many.stream().map(Method.class::cast).toList()
                : Stream.ofNullable(listener.getMethod()).toList();
        if (PlainView.isView(bean)
                || methods.stream().noneMatch(method -> ListenerMethods.declaresResult(bean, method))) {
            return;
        }

        PlainView view = PlainView.of(bean, KIND, Audience.APPLICATION, invokers);
        listener.setBean(view.object());
        if (listener instanceof MultiMethodRabbitListenerEndpoint) {
            ForeignMember.RABBIT_METHODS.set(
                    listener, methods.stream().map(view::methodFor).toList());
            if (ForeignMember.RABBIT_DEFAULT_METHOD.get(listener) instanceof Method fallback) {
                ForeignMember.RABBIT_DEFAULT_METHOD.set(listener, view.methodFor(fallback));
            }
        } else {
            listener.setMethod(view.methodFor(listener.getMethod()));
        }
    }
}
