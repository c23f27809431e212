package dev.risky.spring.listener.kafka;

import static org.springframework.kafka.config.KafkaListenerConfigUtils.KAFKA_LISTENER_ENDPOINT_REGISTRY_BEAN_NAME;

import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.listener.ListenerEndpointRegistryPostProcessor;
import dev.risky.spring.listener.ResultAdapting;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.kafka.annotation.KafkaBootstrapConfiguration;
import org.springframework.kafka.annotation.KafkaListenerConfigurer;
import org.springframework.kafka.config.KafkaListenerEndpointRegistrar;
import org.springframework.kafka.config.KafkaListenerEndpointRegistry;

/** Adapts the endpoints of {@code @KafkaListener} methods, and those that the application makes itself. */
@ConditionalOnClass(KafkaListenerEndpointRegistry.class)
final class KafkaListenerEndpointRegistryPostProcessor
        extends ListenerEndpointRegistryPostProcessor<KafkaListenerEndpointRegistry>
        implements KafkaListenerConfigurer {

    KafkaListenerEndpointRegistryPostProcessor() {
        super(KafkaListenerEndpointRegistry.class, "org.springframework.kafka.", ForeignMember.KAFKA_CONTAINERS);
    }

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
        super.postProcessBeanFactory(beans);
        ResultAdapting.replaceDefinitions(
                beans,
                KafkaListenerEndpointRegistry.class,
                ResultKafkaListenerEndpointRegistry.class,
                KafkaBootstrapConfiguration.class);
    }

    @Override
    public void configureKafkaListeners(KafkaListenerEndpointRegistrar registrar) {
        forwardTo(
                registrar.getEndpointRegistry(),
                KAFKA_LISTENER_ENDPOINT_REGISTRY_BEAN_NAME,
                registrar::setEndpointRegistry);
    }

    @Override
    protected KafkaListenerEndpointRegistry forwardingTo(KafkaListenerEndpointRegistry own, BeanFactory beans) {
        return new ResultKafkaListenerEndpointRegistry(beans).forwardingTo(own);
    }
}
