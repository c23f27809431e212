package dev.risky.spring.data;

import dev.risky.Result;
import dev.risky.spring.aop.ErrAsExceptionInvoker;
import dev.risky.spring.aop.InterceptedMethodInvocation;
import dev.risky.spring.aop.ResultAdviceAdapter;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.MethodPlanRegistry;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.data.repository.core.support.EventPublishingRepositoryProxyPostProcessor;

/**
 * Keeps Spring Data from publishing an aggregate's domain events after an Err. Spring Data's
 * {@code EventPublishingMethodInterceptor} publishes them after any {@code save...} or {@code delete...} method that
 * returns normally.
 */
final class DomainEventsAdviceAdapter implements ResultAdviceAdapter {

    /** Matches by the enclosing class, because {@code EventPublishingMethodInterceptor} is not public. */
    @Override
    public boolean supports(Advice advice, BeanFactory beans) {
        return advice.getClass().getEnclosingClass() == EventPublishingRepositoryProxyPostProcessor.class;
    }

    @Override
    public MethodInterceptor adapt(MethodInterceptor advice, MethodPlan plan, MethodPlanRegistry plans) {
        return call -> ErrAsExceptionInvoker.withhold(
                advice,
                new InterceptedMethodInvocation(call, rest -> plan.proceed(rest::proceed)),
                plan.shape(),
                Result::isErr);
    }
}
