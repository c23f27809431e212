package dev.risky.spring.aop;

import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.MethodPlanRegistry;
import java.lang.reflect.Method;
import java.util.List;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.annotation.Around;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.aspectj.AspectJAroundAdvice;
import org.springframework.aop.aspectj.AspectJExpressionPointcut;
import org.springframework.aop.aspectj.SingletonAspectInstanceFactory;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.ClassUtils;

/**
 * Runs the aspects' around advice without reflection. A proxy that {@link AdvisorChainBeanPostProcessor} has processed uses the
 * interceptors from {@link #bound} instead, which already hold each method's plan.
 */
final class ResultAspectJAroundAdvice extends AspectJAroundAdvice {

    private static final long serialVersionUID = 1L;
    private static final String ADVISED = ResultAspectJAroundAdvice.class.getName();

    @SuppressWarnings("serial") // DefaultListableBeanFactory is serialized as its id.
    private final BeanFactory beans;

    @SuppressWarnings("serial")
    private final List<AbstractResultAspect> aspects;

    private ResultAspectJAroundAdvice(
            List<AbstractResultAspect> aspects, AspectJExpressionPointcut pointcut, BeanFactory beans) {
        super(aroundMethodOf(aspects), pointcut, new SingletonAspectInstanceFactory(aspects.get(0)));
        this.aspects = aspects;
        this.beans = beans;
    }

    static Advice of(List<AbstractResultAspect> aspects, BeanFactory beans) {
        AspectJExpressionPointcut pointcut = new AspectJExpressionPointcut();
        pointcut.setExpression(
                aroundMethodOf(aspects).getAnnotation(Around.class).value());
        return new ResultAspectJAroundAdvice(aspects, pointcut, beans);
    }

    private static Method aroundMethodOf(List<AbstractResultAspect> aspects) {
        return ClassUtils.getMethod(aspects.get(0).getClass(), "around", ProceedingJoinPoint.class);
    }

    /**
     * Returns whether this advice has run for the call. The aspects would otherwise run twice in a child context, which
     * also applies them by their pointcuts.
     */
    static boolean isAdvised(MethodInvocation call) {
        return ((ProxyMethodInvocation) call).getUserAttribute(ADVISED) != null;
    }

    static List<MethodInterceptor> bound(List<AbstractResultAspect> aspects, MethodPlan plan) {
        return aspects.stream()
                .filter(aspect -> aspect.appliesTo(plan))
                .<MethodInterceptor>map(aspect -> call -> CallStateMethodInterceptor.isAdvisedFurtherOut(call)
                        ? call.proceed()
                        : aspect.advise(
                                plan, CallStateMethodInterceptor.stateOf(call), call.getArguments(), call::proceed))
                .toList();
    }

    /**
     * Runs the aspects for a proxy that {@link AdvisorChainBeanPostProcessor} has not processed, such as a proxy in a child context that
     * is still starting.
     */
    @Override
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
        Object target = call.getThis();
        MethodPlan plan = beans.getBean(MethodPlanRegistry.class)
                .find(call.getMethod(), target == null ? call.getMethod().getDeclaringClass() : target.getClass());
        List<MethodInterceptor> steps = plan == null ? List.of() : bound(aspects, plan);
        ((ProxyMethodInvocation) call).setUserAttribute(ADVISED, true);
        MethodInvocation advised = call;
        for (int step = steps.size() - 1; step >= 0; step--) {
            advised = new InterceptedMethodInvocation(advised, steps.get(step));
        }
        return advised.proceed();
    }
}
