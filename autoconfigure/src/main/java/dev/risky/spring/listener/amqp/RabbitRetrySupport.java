package dev.risky.spring.listener.amqp;

import static dev.risky.spring.compat.ForeignMember.RABBIT_STATEFUL_POLICY;
import static dev.risky.spring.compat.ForeignMember.RABBIT_STATELESS_TEMPLATE;
import static dev.risky.spring.compat.ForeignMember.RETRY_POLICY_TEST;
import static dev.risky.spring.compat.ForeignMember.RETRY_TEMPLATE_POLICY;
import static java.util.Objects.requireNonNull;

import dev.risky.spring.Causes;
import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.compat.ForeignObjects;
import java.util.stream.Stream;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.springframework.amqp.AmqpException;
import org.springframework.amqp.rabbit.config.BaseRabbitListenerContainerFactory;
import org.springframework.amqp.rabbit.listener.RabbitListenerContainerFactory;
import org.springframework.aop.SpringProxy;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.retry.RetryContext;
import org.springframework.retry.support.RetrySynchronizationManager;
import org.springframework.util.ClassUtils;

/** Sends a refused message to the recoverer of its container's retry, with no further try and no wait. */
final class RabbitRetrySupport {

    private static final String SPRING_RETRY = "org.springframework.retry.";

    private static final boolean HAS_SPRING_RETRY = ClassUtils.isPresent(
            SPRING_RETRY + "support.RetrySynchronizationManager", RabbitRetrySupport.class.getClassLoader());

    /** Spring AMQP 4 retries with Spring Framework 7's own classes, where version 3 uses Spring Retry. */
    private static final boolean HAS_CORE_RETRY = ClassUtils.isPresent(
            "org.springframework.core.retry.RetryPolicy", RabbitRetrySupport.class.getClassLoader());

    private static final class RefusedMessageException extends AmqpException {

        private static final long serialVersionUID = 1L;

        RefusedMessageException(Exception err) {
            super(err.getMessage(), err);
        }
    }

    private RabbitRetrySupport() {}

    /** Makes the factory's retry advice stop at an exception from {@link #giveUp}, and returns whether it has such advice. */
    static boolean prepare(RabbitListenerContainerFactory<?> containers) {
        Advice[] chain =
                containers instanceof BaseRabbitListenerContainerFactory<?> factory ? factory.getAdviceChain() : null;
        boolean retries = false;
        for (Advice advice : chain == null ? new Advice[0] : chain) {
            retries |= ForeignObjects.isFrom(advice, SPRING_RETRY) || (HAS_CORE_RETRY && narrowPolicyOf(advice));
        }
        return retries;
    }

    static Exception giveUp(Exception err) {
        if (HAS_SPRING_RETRY) {
            SpringRetry.exhaust();
        }
        return new RefusedMessageException(err);
    }

    /** Returns whether the advice is one of Spring AMQP 4's retry interceptors. */
    private static boolean narrowPolicyOf(Advice advice) {
        Stream.of(RABBIT_STATEFUL_POLICY, RABBIT_STATELESS_TEMPLATE, RETRY_POLICY_TEST)
                .forEach(ForeignMember::require);
        if (RABBIT_STATEFUL_POLICY.isOwner(advice)) {
            narrow(RABBIT_STATEFUL_POLICY, advice);
        } else if (RABBIT_STATELESS_TEMPLATE.isOwner(advice)) {
            narrow(RETRY_TEMPLATE_POLICY, requireNonNull(RABBIT_STATELESS_TEMPLATE.get(advice)));
        } else {
            return false;
        }
        return true;
    }

    private static void narrow(ForeignMember policyField, Object owner) {
        Object policy = requireNonNull(policyField.get(owner));
        // The listeners of one container factory share its advice, so the policy may be narrowed already.
        if (!(policy instanceof SpringProxy)) {
            ProxyFactory narrowed = new ProxyFactory(policy);
            narrowed.addAdvice((MethodInterceptor) call -> isAboutRefusal(call) ? false : call.proceed());
            policyField.set(owner, narrowed.getProxy());
        }
    }

    private static boolean isAboutRefusal(MethodInvocation call) {
        return call.getMethod().getName().equals("shouldRetry")
                && Causes.of((Throwable) call.getArguments()[0]).anyMatch(RefusedMessageException.class::isInstance);
    }

    /** This is a class of its own so that it is loaded only with Spring Retry. */
    private static final class SpringRetry {
        static void exhaust() {
            RetryContext context = RetrySynchronizationManager.getContext();
            if (context != null) {
                context.setExhaustedOnly();
            }
        }
    }
}
