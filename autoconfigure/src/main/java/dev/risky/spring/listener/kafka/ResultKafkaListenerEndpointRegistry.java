package dev.risky.spring.listener.kafka;

import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.listener.ListenerMethodInvokerRegistry;
import dev.risky.spring.listener.ListenerMethods;
import dev.risky.spring.listener.ResultAdapting;
import dev.risky.spring.listener.ResultInvocableHandlerMethod;
import dev.risky.spring.listener.RetryRule;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.env.Environment;
import org.springframework.kafka.config.KafkaListenerContainerFactory;
import org.springframework.kafka.config.KafkaListenerEndpoint;
import org.springframework.kafka.config.KafkaListenerEndpointRegistry;
import org.springframework.kafka.config.MethodKafkaListenerEndpoint;
import org.springframework.kafka.support.EndpointHandlerMethod;
import org.springframework.messaging.handler.annotation.support.MessageHandlerMethodFactory;

/**
 * Adapts each endpoint whose method may return a Result, and then registers it here or with the application's registry.
 * The class is not final, since an application's aspect may advise the registry.
 */
class ResultKafkaListenerEndpointRegistry extends KafkaListenerEndpointRegistry implements ResultAdapting {

    private final ListenerMethodInvokerRegistry invokers;
    private final RetryRule retries;
    private @Nullable KafkaListenerEndpointRegistry target;

    ResultKafkaListenerEndpointRegistry(BeanFactory beans) {
        this.invokers = ListenerMethodInvokerRegistry.in(beans);
        this.retries = RetryRule.of(beans.getBean(Environment.class));
    }

    KafkaListenerEndpointRegistry forwardingTo(KafkaListenerEndpointRegistry target) {
        this.target = target;
        return this;
    }

    @Override
    public void registerListenerContainer(
            KafkaListenerEndpoint endpoint, KafkaListenerContainerFactory<?> factory, boolean start) {
        KafkaListenerContainerFactory<?> containers = factory;
        // Spring Kafka looks up the method of an EndpointHandlerMethod only while it registers the endpoint.
        if (endpoint instanceof MethodKafkaListenerEndpoint<?, ?> listener
                && (listener.getBean() instanceof EndpointHandlerMethod
                        || ListenerMethods.mayReturnResult(listener.getMethod()))
                && ForeignMember.KAFKA_HANDLER_FACTORY.invoke(listener)
                        instanceof MessageHandlerMethodFactory handlers) {
            listener.setMessageHandlerMethodFactory(ResultInvocableHandlerMethod.wrapFactory(
                    handlers,
                    "kafka",
                    invokers,
                    invoker -> new KafkaListenerOutcomeAdapter(listener, invoker, retries, invokers)));
            containers = CurrentRecordsBatchInterceptor.addToContainersOf(factory);
        }
        if (target == null) {
            super.registerListenerContainer(endpoint, containers, start);
        } else if (start) {
            target.registerListenerContainer(endpoint, containers, true);
        } else {
            target.registerListenerContainer(endpoint, containers);
        }
    }
}
