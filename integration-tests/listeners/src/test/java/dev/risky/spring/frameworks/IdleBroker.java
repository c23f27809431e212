package dev.risky.spring.frameworks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.risky.spring.App;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSContext;
import java.lang.reflect.Method;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.springframework.amqp.core.Message;
import org.springframework.amqp.core.MessageProperties;
import org.springframework.amqp.rabbit.annotation.RabbitListenerConfigurer;
import org.springframework.amqp.rabbit.config.RabbitListenerConfigUtils;
import org.springframework.amqp.rabbit.listener.AbstractMessageListenerContainer;
import org.springframework.amqp.rabbit.listener.MethodRabbitListenerEndpoint;
import org.springframework.amqp.rabbit.listener.RabbitListenerContainerFactory;
import org.springframework.amqp.rabbit.listener.RabbitListenerEndpointRegistry;
import org.springframework.amqp.rabbit.listener.api.ChannelAwareMessageListener;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.jms.annotation.JmsListenerConfigurer;
import org.springframework.jms.config.JmsListenerConfigUtils;
import org.springframework.jms.config.JmsListenerContainerFactory;
import org.springframework.jms.config.JmsListenerEndpointRegistry;
import org.springframework.jms.config.MethodJmsListenerEndpoint;
import org.springframework.jms.listener.DefaultMessageListenerContainer;
import org.springframework.jms.listener.adapter.MessagingMessageListenerAdapter;
import org.springframework.kafka.annotation.KafkaListenerConfigurer;
import org.springframework.kafka.config.KafkaListenerConfigUtils;
import org.springframework.kafka.config.KafkaListenerContainerFactory;
import org.springframework.kafka.config.KafkaListenerEndpointRegistry;
import org.springframework.kafka.config.MethodKafkaListenerEndpoint;
import org.springframework.kafka.listener.AcknowledgingConsumerAwareMessageListener;
import org.springframework.messaging.handler.annotation.support.DefaultMessageHandlerMethodFactory;
import org.springframework.messaging.handler.annotation.support.MessageHandlerMethodFactory;

/** Each broker's real registry and containers. The containers never start: a test hands their listener a message. */
enum IdleBroker {
    KAFKA("kafka", KafkaListenerConfigUtils.KAFKA_LISTENER_ENDPOINT_REGISTRY_BEAN_NAME) {
        @Override
        Object finalRegistry() {
            return new FinalKafkaRegistry();
        }

        @Override
        Object configurer(Object registry) {
            return (KafkaListenerConfigurer)
                    registrar -> registrar.setEndpointRegistry((KafkaListenerEndpointRegistry) registry);
        }

        @Override
        void register(Object registry, Object bean, Method method, BeanFactory beans) {
            MethodKafkaListenerEndpoint<String, String> endpoint = new MethodKafkaListenerEndpoint<>();
            endpoint.setId(ID);
            endpoint.setTopics(ID);
            endpoint.setBean(bean);
            endpoint.setMethod(method);
            endpoint.setMessageHandlerMethodFactory(handlers());
            ((KafkaListenerEndpointRegistry) registry)
                    .registerListenerContainer(endpoint, beans.getBean(KafkaListenerContainerFactory.class));
        }

        @Override
        @SuppressWarnings("unchecked")
        void deliver(Object registry, String text, BeanFactory beans) {
            Object listener = ((KafkaListenerEndpointRegistry) registry)
                    .getListenerContainer(ID)
                    .getContainerProperties()
                    .getMessageListener();
            ((AcknowledgingConsumerAwareMessageListener<String, String>) listener)
                    .onMessage(new ConsumerRecord<>(ID, 0, 0, "key", text), null, null);
        }
    },
    RABBIT("rabbit", RabbitListenerConfigUtils.RABBIT_LISTENER_ENDPOINT_REGISTRY_BEAN_NAME) {
        @Override
        Object finalRegistry() {
            return new FinalRabbitRegistry();
        }

        @Override
        Object configurer(Object registry) {
            return (RabbitListenerConfigurer)
                    registrar -> registrar.setEndpointRegistry((RabbitListenerEndpointRegistry) registry);
        }

        @Override
        void register(Object registry, Object bean, Method method, BeanFactory beans) {
            MethodRabbitListenerEndpoint endpoint = new MethodRabbitListenerEndpoint();
            endpoint.setId(ID);
            endpoint.setQueueNames(ID);
            endpoint.setBean(bean);
            endpoint.setMethod(method);
            endpoint.setMessageHandlerMethodFactory(handlers());
            ((RabbitListenerEndpointRegistry) registry)
                    .registerListenerContainer(endpoint, beans.getBean(RabbitListenerContainerFactory.class));
        }

        @Override
        void deliver(Object registry, String text, BeanFactory beans) throws Exception {
            Object container = ((RabbitListenerEndpointRegistry) registry)
                    .getListenerContainers()
                    .toArray()[0];
            MessageProperties properties = new MessageProperties();
            properties.setContentType("text/plain");
            ((ChannelAwareMessageListener) ((AbstractMessageListenerContainer) container).getMessageListener())
                    .onMessage(new Message(text.getBytes(UTF_8), properties), null);
        }
    },
    JMS("jms", JmsListenerConfigUtils.JMS_LISTENER_ENDPOINT_REGISTRY_BEAN_NAME) {
        @Override
        Object finalRegistry() {
            return new FinalJmsRegistry();
        }

        @Override
        Object configurer(Object registry) {
            return (JmsListenerConfigurer)
                    registrar -> registrar.setEndpointRegistry((JmsListenerEndpointRegistry) registry);
        }

        @Override
        void register(Object registry, Object bean, Method method, BeanFactory beans) {
            MethodJmsListenerEndpoint endpoint = new MethodJmsListenerEndpoint();
            endpoint.setId(ID);
            endpoint.setDestination(ID);
            endpoint.setBean(bean);
            endpoint.setMethod(method);
            endpoint.setMessageHandlerMethodFactory(handlers());
            ((JmsListenerEndpointRegistry) registry)
                    .registerListenerContainer(endpoint, beans.getBean(JmsListenerContainerFactory.class));
        }

        @Override
        void deliver(Object registry, String text, BeanFactory beans) throws Exception {
            Object container = ((JmsListenerEndpointRegistry) registry).getListenerContainer(ID);
            try (JMSContext jms = beans.getBean(ConnectionFactory.class).createContext()) {
                ((MessagingMessageListenerAdapter) ((DefaultMessageListenerContainer) container).getMessageListener())
                        .onMessage(jms.createTextMessage(text), null);
            }
        }
    };

    /** The id and the destination of the one listener. */
    static final String ID = "orders";

    static final class FinalKafkaRegistry extends KafkaListenerEndpointRegistry {}

    static final class FinalRabbitRegistry extends RabbitListenerEndpointRegistry {}

    static final class FinalJmsRegistry extends JmsListenerEndpointRegistry {}

    final String kind;
    final String defaultRegistry;

    IdleBroker(String kind, String defaultRegistry) {
        this.kind = kind;
        this.defaultRegistry = defaultRegistry;
    }

    abstract Object finalRegistry();

    /** A listener configurer that sends the annotated listeners to this registry. */
    abstract Object configurer(Object registry);

    /** Registers an endpoint that is made by hand, with a handler method factory of its own. */
    abstract void register(Object registry, Object bean, Method method, BeanFactory beans);

    abstract void deliver(Object registry, String text, BeanFactory beans) throws Exception;

    App start(Object... parts) {
        return App.start(Stream.concat(
                        Stream.of(parts),
                        Stream.of(
                                "test.with=" + kind,
                                "test.broker=" + name(),
                                "spring.kafka.listener.auto-startup=false",
                                "spring.rabbitmq.listener.simple.auto-startup=false",
                                "spring.jms.listener.auto-startup=false"))
                .toArray());
    }

    private static MessageHandlerMethodFactory handlers() {
        DefaultMessageHandlerMethodFactory factory = new DefaultMessageHandlerMethodFactory();
        factory.afterPropertiesSet();
        return factory;
    }
}
