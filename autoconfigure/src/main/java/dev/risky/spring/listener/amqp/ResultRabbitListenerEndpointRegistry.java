package dev.risky.spring.listener.amqp;

import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.listener.ListenerMethodInvokerRegistry;
import dev.risky.spring.listener.ListenerMethods;
import dev.risky.spring.listener.ResultAdapting;
import dev.risky.spring.listener.ResultInvocableHandlerMethod;
import dev.risky.spring.listener.RetryRule;
import org.jspecify.annotations.Nullable;
import org.springframework.amqp.rabbit.listener.MethodRabbitListenerEndpoint;
import org.springframework.amqp.rabbit.listener.RabbitListenerContainerFactory;
import org.springframework.amqp.rabbit.listener.RabbitListenerEndpoint;
import org.springframework.amqp.rabbit.listener.RabbitListenerEndpointRegistry;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.env.Environment;
import org.springframework.messaging.handler.annotation.support.MessageHandlerMethodFactory;

/**
 * Adapts each endpoint whose method may return a Result, and then registers it here or with the application's registry.
 * The class is not final, since an application's aspect may advise the registry.
 */
class ResultRabbitListenerEndpointRegistry extends RabbitListenerEndpointRegistry implements ResultAdapting {

    private final ListenerMethodInvokerRegistry invokers;
    private final RetryRule retries;
    private @Nullable RabbitListenerEndpointRegistry target;

    ResultRabbitListenerEndpointRegistry(BeanFactory beans) {
        this.invokers = ListenerMethodInvokerRegistry.in(beans);
        this.retries = RetryRule.of(beans.getBean(Environment.class));
    }

    RabbitListenerEndpointRegistry forwardingTo(RabbitListenerEndpointRegistry target) {
        this.target = target;
        return this;
    }

    @Override
    public void registerListenerContainer(
            RabbitListenerEndpoint endpoint, RabbitListenerContainerFactory<?> factory, boolean start) {
        if (endpoint instanceof MethodRabbitListenerEndpoint listener
                && ListenerMethods.mayReturnResult(listener.getMethod())
                && ForeignMember.RABBIT_HANDLER_FACTORY.invoke(listener)
                        instanceof MessageHandlerMethodFactory handlers) {
            listener.setMessageHandlerMethodFactory(ResultInvocableHandlerMethod.wrapFactory(
                    handlers,
                    "rabbit",
                    invokers,
                    invoker -> new RabbitListenerOutcomeAdapter(listener, factory, invoker, retries)));
        }
        if (target == null) {
            super.registerListenerContainer(endpoint, factory, start);
        } else if (start) {
            target.registerListenerContainer(endpoint, factory, true);
        } else {
            target.registerListenerContainer(endpoint, factory);
        }
    }
}
