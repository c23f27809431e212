package dev.risky.spring.listener;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportSelector;
import org.springframework.core.Ordered;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.messaging.handler.invocation.InvocableHandlerMethod;

/** Makes the listeners of Kafka, RabbitMQ, JMS, STOMP and Spring Integration fail by an Err. */
@AutoConfiguration(after = RiskyListenerAutoConfiguration.class)
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
@ConditionalOnClass(InvocableHandlerMethod.class)
@ConditionalOnBean(name = "riskyUnsupportedCallerBeanPostProcessor")
@Import(RiskyMessagingAutoConfiguration.FrameworkImportSelector.class)
public final class RiskyMessagingAutoConfiguration {

    /** Imports by name, so that Spring loads each class only if the class's own condition finds its library. */
    static final class FrameworkImportSelector implements ImportSelector {

        @Override
        public String[] selectImports(AnnotationMetadata importing) {
            return new String[] {
                "dev.risky.spring.listener.kafka.KafkaListenerEndpointRegistryPostProcessor",
                "dev.risky.spring.listener.amqp.RabbitListenerEndpointRegistryPostProcessor",
                "dev.risky.spring.listener.jms.JmsListenerEndpointRegistryPostProcessor",
                "dev.risky.spring.listener.stomp.StompHandlerBeanPostProcessor",
                "dev.risky.spring.listener.integration.IntegrationEndpointBeanPostProcessor"
            };
        }
    }
}
