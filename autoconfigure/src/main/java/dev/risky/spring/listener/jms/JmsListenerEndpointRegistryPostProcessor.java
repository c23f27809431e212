package dev.risky.spring.listener.jms;

import static org.springframework.jms.config.JmsListenerConfigUtils.JMS_LISTENER_ENDPOINT_REGISTRY_BEAN_NAME;

import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.listener.ListenerEndpointRegistryPostProcessor;
import dev.risky.spring.listener.ResultAdapting;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.jms.annotation.JmsBootstrapConfiguration;
import org.springframework.jms.annotation.JmsListenerConfigurer;
import org.springframework.jms.config.JmsListenerEndpointRegistrar;
import org.springframework.jms.config.JmsListenerEndpointRegistry;

/** Adapts the endpoints of {@code @JmsListener} methods, and those that the application makes itself. */
@ConditionalOnClass(value = JmsListenerEndpointRegistry.class, name = "jakarta.jms.Message")
final class JmsListenerEndpointRegistryPostProcessor
        extends ListenerEndpointRegistryPostProcessor<JmsListenerEndpointRegistry> implements JmsListenerConfigurer {

    JmsListenerEndpointRegistryPostProcessor() {
        super(JmsListenerEndpointRegistry.class, "org.springframework.jms.", ForeignMember.JMS_CONTAINERS);
    }

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
        super.postProcessBeanFactory(beans);
        ResultAdapting.replaceDefinitions(
                beans,
                JmsListenerEndpointRegistry.class,
                ResultJmsListenerEndpointRegistry.class,
                JmsBootstrapConfiguration.class);
    }

    @Override
    public void configureJmsListeners(JmsListenerEndpointRegistrar registrar) {
        forwardTo(
                registrar.getEndpointRegistry(),
                JMS_LISTENER_ENDPOINT_REGISTRY_BEAN_NAME,
                registrar::setEndpointRegistry);
    }

    @Override
    protected JmsListenerEndpointRegistry forwardingTo(JmsListenerEndpointRegistry own, BeanFactory beans) {
        return new ResultJmsListenerEndpointRegistry(beans).forwardingTo(own);
    }
}
