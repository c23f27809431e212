package dev.risky.spring.listener.amqp;

import static org.springframework.amqp.rabbit.config.RabbitListenerConfigUtils.RABBIT_LISTENER_ENDPOINT_REGISTRY_BEAN_NAME;

import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.listener.ListenerEndpointRegistryPostProcessor;
import dev.risky.spring.listener.ResultAdapting;
import org.springframework.amqp.rabbit.annotation.RabbitBootstrapConfiguration;
import org.springframework.amqp.rabbit.annotation.RabbitListenerConfigurer;
import org.springframework.amqp.rabbit.listener.RabbitListenerEndpointRegistrar;
import org.springframework.amqp.rabbit.listener.RabbitListenerEndpointRegistry;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;

/** Adapts the endpoints of {@code @RabbitListener} methods, and those that the application makes itself. */
@ConditionalOnClass(RabbitListenerEndpointRegistry.class)
final class RabbitListenerEndpointRegistryPostProcessor
        extends ListenerEndpointRegistryPostProcessor<RabbitListenerEndpointRegistry>
        implements RabbitListenerConfigurer {

    RabbitListenerEndpointRegistryPostProcessor() {
        super(RabbitListenerEndpointRegistry.class, "org.springframework.amqp.", ForeignMember.RABBIT_CONTAINERS);
    }

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
        super.postProcessBeanFactory(beans);
        ResultAdapting.replaceDefinitions(
                beans,
                RabbitListenerEndpointRegistry.class,
                ResultRabbitListenerEndpointRegistry.class,
                RabbitBootstrapConfiguration.class);
    }

    @Override
    public void configureRabbitListeners(RabbitListenerEndpointRegistrar registrar) {
        forwardTo(
                registrar.getEndpointRegistry(),
                RABBIT_LISTENER_ENDPOINT_REGISTRY_BEAN_NAME,
                registrar::setEndpointRegistry);
    }

    @Override
    protected RabbitListenerEndpointRegistry forwardingTo(RabbitListenerEndpointRegistry own, BeanFactory beans) {
        return new ResultRabbitListenerEndpointRegistry(beans).forwardingTo(own);
    }
}
