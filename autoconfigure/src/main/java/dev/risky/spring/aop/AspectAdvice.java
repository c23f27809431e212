package dev.risky.spring.aop;

import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.MethodPlans;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.aspectj.lang.ProceedingJoinPoint;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.aspectj.AspectJAroundAdvice;
import org.springframework.aop.aspectj.AspectJExpressionPointcut;
import org.springframework.aop.aspectj.SingletonAspectInstanceFactory;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.ClassUtils;

/** Runs an aspect's around advice, without reflection. On a fitted proxy, each method has it {@link #bound} to its plan. */
final class AspectAdvice extends AspectJAroundAdvice {

    private static final long serialVersionUID = 1L;

    @SuppressWarnings("serial") // Spring's is written as its id.
    private final BeanFactory beans;

    private final PlannedAspect aspect;

    private AspectAdvice(PlannedAspect aspect, AspectJExpressionPointcut pointcut, BeanFactory beans) {
        super(
                ClassUtils.getMethod(aspect.getClass(), "around", ProceedingJoinPoint.class),
                pointcut,
                new SingletonAspectInstanceFactory(aspect));
        this.aspect = aspect;
        this.beans = beans;
    }

    static Advice of(PlannedAspect aspect, BeanFactory beans) {
        AspectJExpressionPointcut pointcut = new AspectJExpressionPointcut();
        pointcut.setExpression(PlannedAspect.LEFT_TO_THE_ADVISOR);
        return new AspectAdvice(aspect, pointcut, beans);
    }

    static MethodInterceptor bound(PlannedAspect aspect, MethodPlan plan) {
        return call -> Gate.isAdvisedFurtherOut(call)
                ? call.proceed()
                : aspect.around(new PlannedJoinPoint((ProxyMethodInvocation) call, plan));
    }

    /** For a proxy that is not fitted, such as one in a child context that is still starting. */
    @Override
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
        Object target = call.getThis();
        MethodPlan plan = beans.getBean(MethodPlans.class)
                .find(call.getMethod(), target == null ? call.getMethod().getDeclaringClass() : target.getClass());
        return plan == null ? call.proceed() : bound(aspect, plan).invoke(call);
    }
}
