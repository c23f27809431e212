package dev.risky.spring.listener;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.Lifecycle;
import org.springframework.messaging.simp.annotation.support.SimpAnnotationMethodMessageHandler;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Reaches the callers in Spring Messaging's family that use no factory of handler methods. */
final class MessagingInstaller implements BeanPostProcessor {

    private static final String INBOUND_ADAPTER =
            "org.springframework.integration.endpoint.MethodInvokingMessageSource";

    private static final String FUNCTION_ENDPOINT = "org.springframework.integration.handler.LambdaMessageProcessor";

    /** What an inbound channel adapter polls in its bean's place. That bean still starts and stops with the adapter. */
    private record Poll(Object bean, Method method, Edge edge) implements Lifecycle {

        static final Method NEXT = requireNonNull(ReflectionUtils.findMethod(Poll.class, "next"));

        @SuppressWarnings("UnusedMethod") // The adapter calls it.
        @Nullable
        Object next() {
            return edge.call(() -> ReflectionUtils.invokeMethod(method, bean));
        }

        @Override
        public void start() {
            if (bean instanceof Lifecycle own) {
                own.start();
            }
        }

        @Override
        public void stop() {
            if (bean instanceof Lifecycle own) {
                own.stop();
            }
        }

        @Override
        public boolean isRunning() {
            return !(bean instanceof Lifecycle own) || own.isRunning();
        }
    }

    private final Edges edges;

    MessagingInstaller(Edges edges) {
        this.edges = edges;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        if (bean instanceof SimpAnnotationMethodMessageHandler stomp) {
            StompReturnValues.installIn(stomp, edges);
        } else if (bean.getClass().getName().equals(INBOUND_ADAPTER)) {
            installInSource(new DirectFieldAccessor(bean));
        } else if (bean.getClass().getName().equals(FUNCTION_ENDPOINT)) {
            installInFunction(new DirectFieldAccessor(bean));
        }
        return bean;
    }

    private void installInFunction(DirectFieldAccessor endpoint) {
        if (endpoint.getPropertyValue("target") instanceof Function<?, ?> own) {
            @SuppressWarnings("unchecked") // The endpoint has converted the payload.
            Function<Object, ?> function = (Function<Object, ?>) own;
            Edge edge = edges.of(
                    "integration", own.getClass(), ClassUtils.getMethod(Function.class, "apply", Object.class));
            if (edge != null) {
                endpoint.setPropertyValue("target", (Function<Object, @Nullable Object>)
                        payload -> edge.call(() -> function.apply(payload)));
            }
        }
    }

    private void installInSource(DirectFieldAccessor source) {
        Object bean = requireNonNull(source.getPropertyValue("object"));
        Method method = (Method) requireNonNull(source.getPropertyValue("method"));
        Edge edge = edges.of("integration", AopProxyUtils.ultimateTargetClass(bean), method);
        if (edge != null) {
            ReflectionUtils.makeAccessible(Poll.NEXT);
            source.setPropertyValue("object", new Poll(bean, method, edge));
            source.setPropertyValue("method", Poll.NEXT);
        }
    }
}
