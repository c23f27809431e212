package dev.risky.spring.aop;

import dev.risky.spring.plan.CallState;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.MethodPlans;
import dev.risky.spring.plan.RestOfCall;
import java.io.Serializable;
import java.lang.reflect.Method;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.reflect.MethodSignature;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.interceptor.ExposeInvocationInterceptor;
import org.springframework.beans.factory.BeanFactory;

/**
 * An aspect of Risky's. Its pointcut is true, so it works in any {@code AspectJProxyFactory}. In an application it is
 * applied by {@link AspectAdvisor} instead, which is quicker to match and also sees an annotation that is on an interface,
 * an overridden method or another annotation.
 */
abstract class PlannedAspect implements Serializable {

    private static final long serialVersionUID = 1L;

    @SuppressWarnings("serial") // Spring's bean factory is written as its id.
    private final BeanFactory beans;

    PlannedAspect(BeanFactory beans) {
        this.beans = beans;
    }

    /** Called while proxies are being made, when no plan can be made yet. */
    abstract boolean matches(Method invoked, Class<?> beanClass);

    /** Called at a method's first call, and decides. */
    abstract boolean serves(MethodPlan plan);

    abstract @Nullable Object advise(MethodPlan plan, @Nullable CallState state, Object[] arguments, RestOfCall rest)
            throws Throwable;

    /** For a call that the pointcut has matched, which has no plan bound to it yet. */
    final @Nullable Object advise(ProceedingJoinPoint call) throws Throwable {
        MethodPlan plan = beans.getBean(MethodPlans.class)
                .find(
                        ((MethodSignature) call.getSignature()).getMethod(),
                        call.getTarget().getClass());
        return plan == null || !serves(plan) || AspectAdvice.isAdvised(ExposeInvocationInterceptor.currentInvocation())
                ? call.proceed()
                : plan.shape().defer(context -> advise(plan, null, call.getArgs(), call::proceed));
    }
}
