package dev.risky.spring.listener;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.Causes;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.amqp.AmqpException;
import org.springframework.amqp.rabbit.config.BaseRabbitListenerContainerFactory;
import org.springframework.aop.SpringProxy;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.target.SingletonTargetSource;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.retry.RetryContext;
import org.springframework.retry.support.RetrySynchronizationManager;
import org.springframework.util.ClassUtils;

/** Sends a refused message to the recoverer of its container's retry, with no further try and no wait. */
final class RabbitRetries {

    private static final String SPRING_RETRY = "org.springframework.retry.";
    private static final String AMQP_RETRY = "org.springframework.amqp.rabbit.config.State";

    private static final boolean HAS_SPRING_RETRY = ClassUtils.isPresent(
            SPRING_RETRY + "support.RetrySynchronizationManager", RabbitRetries.class.getClassLoader());

    private static final class RefusedMessageException extends AmqpException {

        private static final long serialVersionUID = 1L;

        RefusedMessageException(Exception err) {
            super(err.getMessage(), err);
        }
    }

    private RabbitRetries() {}

    /** Whether the factory's containers retry. Those that do will give up on what {@link #end} makes. */
    static boolean teach(Object containers) {
        Advice[] chain =
                containers instanceof BaseRabbitListenerContainerFactory<?> factory ? factory.getAdviceChain() : null;
        boolean retries = false;
        for (Advice advice : chain == null ? new Advice[0] : chain) {
            String type = advice.getClass().getName();
            if (type.startsWith(AMQP_RETRY)) {
                narrowPolicy(new DirectFieldAccessor(advice));
            }
            retries |= type.startsWith(AMQP_RETRY) || type.startsWith(SPRING_RETRY);
        }
        return retries;
    }

    static Exception end(Exception err) {
        if (HAS_SPRING_RETRY) {
            SpringRetry.exhaust();
        }
        return new RefusedMessageException(err);
    }

    /** Spring AMQP 4's interceptors hand out neither their policy nor a context, and its type is not in Spring 6. */
    private static void narrowPolicy(DirectFieldAccessor interceptor) {
        String field = interceptor.isReadableProperty("retryPolicy") ? "retryPolicy" : "retryTemplate.retryPolicy";
        Object policy = requireNonNull(interceptor.getPropertyValue(field));
        if (!(policy instanceof SpringProxy)) {
            ProxyFactory narrowed = new ProxyFactory(
                    requireNonNull(interceptor.getPropertyType(field)), new SingletonTargetSource(policy));
            narrowed.addAdvice((MethodInterceptor)
                    call -> call.getMethod().getName().equals("shouldRetry")
                                    && Causes.of((Throwable) call.getArguments()[0])
                                            .anyMatch(RefusedMessageException.class::isInstance)
                            ? false
                            : call.proceed());
            interceptor.setPropertyValue(field, narrowed.getProxy());
        }
    }

    private static final class SpringRetry {
        static void exhaust() {
            RetryContext context = RetrySynchronizationManager.getContext();
            if (context != null) {
                context.setExhaustedOnly();
            }
        }
    }
}
