package dev.risky.spring.listener.jms;

import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.entry.EntryMethodInvokerRegistry;
import dev.risky.spring.listener.ListenerMethods;
import dev.risky.spring.listener.ListenerOutcomeAdapter;
import dev.risky.spring.listener.ResultAdapting;
import dev.risky.spring.listener.ResultInvocableHandlerMethod;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.jms.config.JmsListenerContainerFactory;
import org.springframework.jms.config.JmsListenerEndpoint;
import org.springframework.jms.config.JmsListenerEndpointRegistry;
import org.springframework.jms.config.MethodJmsListenerEndpoint;
import org.springframework.messaging.handler.annotation.support.MessageHandlerMethodFactory;

/**
 * Adapts each endpoint whose method may return a Result, and then registers it here or with the application's registry.
 * The class is not final, since an application's aspect may advise the registry.
 */
class ResultJmsListenerEndpointRegistry extends JmsListenerEndpointRegistry implements ResultAdapting {

    private final EntryMethodInvokerRegistry invokers;
    private @Nullable JmsListenerEndpointRegistry target;

    ResultJmsListenerEndpointRegistry(BeanFactory beans) {
        this.invokers = EntryMethodInvokerRegistry.in(beans);
    }

    JmsListenerEndpointRegistry forwardingTo(JmsListenerEndpointRegistry target) {
        this.target = target;
        return this;
    }

    @Override
    public void registerListenerContainer(
            JmsListenerEndpoint endpoint, JmsListenerContainerFactory<?> factory, boolean start) {
        if (endpoint instanceof MethodJmsListenerEndpoint listener
                && ListenerMethods.mayReturnResult(listener.getMethod())
                && ForeignMember.JMS_HANDLER_FACTORY.get(listener) instanceof MessageHandlerMethodFactory handlers) {
            listener.setMessageHandlerMethodFactory(
                    ResultInvocableHandlerMethod.wrapFactory(handlers, "jms", invokers, ListenerOutcomeAdapter.PLAIN));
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
