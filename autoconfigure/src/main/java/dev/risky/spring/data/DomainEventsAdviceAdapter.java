package dev.risky.spring.data;

import dev.risky.Result;
import dev.risky.spring.aop.ErrAsException;
import dev.risky.spring.aop.Rerouted;
import dev.risky.spring.aop.ResultAdviceAdapter;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.MethodPlans;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.data.repository.core.support.EventPublishingRepositoryProxyPostProcessor;

/**
 * Keeps Spring Data from publishing an aggregate's domain events after an Err. It publishes them after any repository
 * method named {@code save...} or {@code delete...} that returns normally.
 */
final class DomainEventsAdviceAdapter implements ResultAdviceAdapter {

    /** The interceptor is not public, but the class that holds it is. */
    @Override
    public boolean supports(Advice advice, BeanFactory beans) {
        return advice.getClass().getEnclosingClass() == EventPublishingRepositoryProxyPostProcessor.class;
    }

    @Override
    public MethodInterceptor adapt(MethodInterceptor advice, MethodPlan plan, MethodPlans plans) {
        return call -> ErrAsException.withhold(
                advice, new Rerouted(call, rest -> plan.proceed(rest::proceed)), plan.shape(), Result::isErr);
    }
}
