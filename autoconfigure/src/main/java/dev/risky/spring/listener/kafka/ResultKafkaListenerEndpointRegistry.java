package dev.risky.spring.listener.kafka;

import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.entry.EntryMethodInvoker.Audience;
import dev.risky.spring.entry.EntryMethodInvokerRegistry;
import dev.risky.spring.entry.PlainView;
import dev.risky.spring.listener.ListenerMethods;
import dev.risky.spring.listener.ResultAdapting;
import dev.risky.spring.listener.ResultInvocableHandlerMethod;
import dev.risky.spring.plan.MethodDeclarations;
import java.lang.reflect.Method;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.kafka.config.KafkaListenerContainerFactory;
import org.springframework.kafka.config.KafkaListenerEndpoint;
import org.springframework.kafka.config.KafkaListenerEndpointRegistry;
import org.springframework.kafka.config.MethodKafkaListenerEndpoint;
import org.springframework.kafka.config.MultiMethodKafkaListenerEndpoint;
import org.springframework.kafka.support.EndpointHandlerMethod;
import org.springframework.messaging.handler.annotation.SendTo;
import org.springframework.messaging.handler.annotation.support.MessageHandlerMethodFactory;

/**
 * Adapts each endpoint whose method may return a Result, and then registers it here or with the application's registry.
 * The class is not final, since an application's aspect may advise the registry.
 */
class ResultKafkaListenerEndpointRegistry extends KafkaListenerEndpointRegistry implements ResultAdapting {

    private static final String KIND = "kafka";

    private final EntryMethodInvokerRegistry invokers;
    private final KafkaListenerOutcomeAdapter outcomes;
    private @Nullable KafkaListenerEndpointRegistry target;

    ResultKafkaListenerEndpointRegistry(BeanFactory beans) {
        this.invokers = EntryMethodInvokerRegistry.in(beans);
        this.outcomes = new KafkaListenerOutcomeAdapter(beans);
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
                        || PlainView.isView(listener.getBean())
                        || ListenerMethods.mayReturnResult(listener.getMethod()))
                && ForeignMember.KAFKA_HANDLER_FACTORY.invoke(listener)
                        instanceof MessageHandlerMethodFactory handlers) {
            usePlainView(listener);
            listener.setMessageHandlerMethodFactory(
                    ResultInvocableHandlerMethod.wrapFactory(handlers, KIND, invokers, outcomes));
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

    /** Spring Kafka reads from a method's declared return type when to commit an offset, and where to send a reply. */
    private void usePlainView(MethodKafkaListenerEndpoint<?, ?> listener) {
        Object bean = listener.getBean();
        List<Method> methods = listener instanceof MultiMethodKafkaListenerEndpoint<?, ?> many
                ? many.getMethods()
                : Stream.ofNullable(listener.getMethod()).toList();
        if (bean instanceof EndpointHandlerMethod
                || PlainView.isView(bean)
                || methods.stream().noneMatch(method -> ListenerMethods.declaresResult(bean, method))) {
            return;
        }
        for (Method method : methods) {
            if (!MethodDeclarations.isCovered(
                    method, AopProxyUtils.ultimateTargetClass(bean), SendTo.class.getName())) {
                ListenerMethods.refuseDiscardedResults(bean, method, invokers);
            }
        }
        PlainView view = PlainView.of(bean, KIND, Audience.APPLICATION, invokers);
        listener.setBean(view.object());
        if (listener instanceof MultiMethodKafkaListenerEndpoint<?, ?> many) {
            many.setMethods(methods.stream().map(view::methodFor).toList());
            if (many.getDefaultMethod() != null) {
                many.setDefaultMethod(view.methodFor(many.getDefaultMethod()));
            }
        } else {
            listener.setMethod(view.methodFor(listener.getMethod()));
        }
    }
}
