package dev.risky.spring.listener;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AbstractAdvisingBeanPostProcessor;
import org.springframework.aop.support.NameMatchMethodPointcutAdvisor;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.core.PriorityOrdered;
import org.springframework.messaging.handler.annotation.support.MessageHandlerMethodFactory;
import org.springframework.messaging.handler.invocation.InvocableHandlerMethod;

/**
 * Puts a {@link ResultHandlerMethod} around each method that Spring Messaging calls. A broker's endpoints all pass through
 * its registry, whoever made them and their factories; Spring Integration's handlers all come from two beans.
 */
@SuppressWarnings("serial")
final class HandlerMethods extends AbstractAdvisingBeanPostProcessor implements PriorityOrdered {

    private static final String FACTORY_FIELD = "messageHandlerMethodFactory";

    private static final Map<String, String> KINDS = Map.of(
            "org.springframework.kafka.config.KafkaListenerEndpointRegistry", "kafka",
            "org.springframework.amqp.rabbit.listener.RabbitListenerEndpointRegistry", "rabbit",
            "org.springframework.jms.config.JmsListenerEndpointRegistry", "jms",
            "org.springframework.integration.handler.support.IntegrationMessageHandlerMethodFactory", "integration");

    /** An application may declare these itself, with a class of its own. */
    private static final Set<String> INTEGRATION_FACTORIES =
            Set.of("integrationMessageHandlerMethodFactory", "integrationListMessageHandlerMethodFactory");

    private final Edges edges;
    private final RetryRule retries;

    HandlerMethods(Edges edges, RetryRule retries) {
        this.edges = edges;
        this.retries = retries;
        NameMatchMethodPointcutAdvisor hooks = new NameMatchMethodPointcutAdvisor((MethodInterceptor) this::hook);
        hooks.setMappedNames("registerListenerContainer", "createInvocableHandlerMethod");
        this.advisor = hooks;
        setProxyTargetClass(true);
    }

    @Override
    protected boolean isEligible(Class<?> beanClass) {
        return kindOf(beanClass) != null;
    }

    @Override
    protected boolean isEligible(Object bean, String beanName) {
        return INTEGRATION_FACTORIES.contains(beanName) || isEligible(bean.getClass());
    }

    private static @Nullable String kindOf(@Nullable Class<?> type) {
        if (type == null) {
            return null;
        }
        String kind = KINDS.get(type.getName());
        return kind != null ? kind : kindOf(type.getSuperclass());
    }

    private @Nullable Object hook(MethodInvocation call) throws Throwable {
        if (call.getMethod().getReturnType() != void.class) {
            InvocableHandlerMethod made = (InvocableHandlerMethod) requireNonNull(call.proceed());
            return ResultHandlerMethod.around(made, "integration", edges, edge -> Delivery.PLAIN);
        }
        Object[] arguments = call.getArguments();
        DirectFieldAccessor endpoint = new DirectFieldAccessor(arguments[0]);
        // An endpoint has a setter for its factory, but no getter. One without the field calls no method.
        if (endpoint.isReadableProperty(FACTORY_FIELD)
                && endpoint.getPropertyValue(FACTORY_FIELD) instanceof MessageHandlerMethodFactory springs) {
            String kind = requireNonNull(kindOf(requireNonNull(call.getThis()).getClass()));
            Function<Edge, Delivery> deliveries = deliveries(kind, arguments);
            endpoint.setPropertyValue(
                    FACTORY_FIELD, (MessageHandlerMethodFactory) (bean, method) -> ResultHandlerMethod.around(
                            springs.createInvocableHandlerMethod(bean, method), kind, edges, deliveries));
        }
        return call.proceed();
    }

    /** The arguments are an endpoint and its container's factory. */
    private Function<Edge, Delivery> deliveries(String kind, Object[] arguments) {
        Object endpoint = arguments[0];
        Object containers = arguments[1];
        if (kind.equals("kafka")) {
            arguments[1] = KafkaBatches.watching(endpoint, containers);
            return edge -> KafkaDelivery.of(endpoint, edge, retries, edges);
        }
        return kind.equals("rabbit")
                ? edge -> RabbitDelivery.of(endpoint, containers, edge, retries)
                : edge -> Delivery.PLAIN;
    }
}
