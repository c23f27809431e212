package dev.risky.spring.cache;

import dev.risky.spring.aop.AdvisedMethod;
import dev.risky.spring.aop.ErrAsExceptionInvoker;
import dev.risky.spring.aop.InterceptedMethodInvocation;
import dev.risky.spring.aop.ResultAdviceAdapter;
import dev.risky.spring.plan.CallState;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.MethodPlanRegistry;
import dev.risky.spring.returns.ReturnShape;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.ClassUtils;

/** Adapts the advice behind JCache's annotations, so that an Err follows their rules for an exception. */
final class JCacheAdviceAdapter implements ResultAdviceAdapter {

    @Override
    public boolean supports(Advice advice, BeanFactory beans) {
        return ClassUtils.getUserClass(advice)
                .getName()
                .equals("org.springframework.cache.jcache.interceptor.JCacheInterceptor");
    }

    @Override
    public MethodInterceptor adapt(MethodInterceptor advice, MethodPlan plan, MethodPlanRegistry plans) {
        return call -> {
            CallState state = ResultAdviceAdapter.stateOf(call);

            return ErrAsExceptionInvoker.withhold(
                    advice,
                    new InterceptedMethodInvocation(call, rest -> plan.proceed(rest::proceed)),
                    plan.shape(),
                    result -> result.isErr() || state.isWithdrawn());
        };
    }

    @Override
    public void validate(Advice advice, AdvisedMethod method) {
        ReturnShape shape = method.shape();
        if ((shape == null ? method.hasOpaqueWrapper() : shape.isLater())
                && method.has("javax.cache.annotation.CacheResult")) {
            method.refuse(
                    "@CacheResult would cache its "
                            + method.method().getReturnType().getSimpleName() + " itself, even one with an Err.",
                    "Use Spring's @Cacheable, which works on a JCache provider too.",
                    "CacheResult");
        }
    }

    @Override
    public Kind kind() {
        return Kind.CACHE;
    }
}
