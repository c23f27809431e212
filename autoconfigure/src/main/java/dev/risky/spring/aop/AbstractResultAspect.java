package dev.risky.spring.aop;

import dev.risky.spring.plan.CallState;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.MethodPlanRegistry;
import dev.risky.spring.plan.RestOfCall;
import java.io.Serializable;
import java.lang.reflect.Method;
import org.aopalliance.intercept.MethodInterceptor;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.reflect.MethodSignature;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.interceptor.ExposeInvocationInterceptor;
import org.springframework.beans.factory.BeanFactory;

/**
 * Base class for Risky's aspects. Each aspect has a real pointcut, so it works in any {@code AspectJProxyFactory}. In
 * an application, {@link ResultAspectAdvisor} applies the aspect instead. That advisor matches faster, and also finds
 * an annotation on an interface, on an overridden method or on another annotation.
 */
abstract class AbstractResultAspect implements Serializable {

    private static final long serialVersionUID = 1L;

    @SuppressWarnings("serial") // DefaultListableBeanFactory is serialized as its id.
    private final BeanFactory beans;

    AbstractResultAspect(BeanFactory beans) {
        this.beans = beans;
    }

    /**
     * Returns whether the method needs a proxy. Spring asks while it creates proxies, when no plan can be built yet.
     */
    abstract boolean matches(Method invoked, Class<?> beanClass);

    /** Makes the final decision whether the aspect runs for a method, at the method's first call. */
    abstract boolean appliesTo(MethodPlan plan);

    abstract @Nullable Object advise(MethodPlan plan, @Nullable CallState state, Object[] arguments, RestOfCall rest)
            throws Throwable;

    final @Nullable MethodPlan planOf(Method invoked, Class<?> targetClass) {
        return beans.getBean(MethodPlanRegistry.class).find(invoked, targetClass);
    }

    /** Returns an interceptor that runs this aspect for one method, unless an outer proxy has run it for the call. */
    final MethodInterceptor boundTo(MethodPlan plan) {
        return call -> CallStateMethodInterceptor.isAdvisedFurtherOut(call)
                ? call.proceed()
                : advise(plan, CallStateMethodInterceptor.stateOf(call), call.getArguments(), call::proceed);
    }

    /** Advises a call that the AspectJ pointcut has matched, and whose plan must therefore be looked up first. */
    final @Nullable Object advise(ProceedingJoinPoint call) throws Throwable {
        Method invoked = ((MethodSignature) call.getSignature()).getMethod();
        MethodPlan plan = planOf(invoked, call.getTarget().getClass());
        return plan == null
                        || !appliesTo(plan)
                        || ResultAspectJAroundAdvice.isAdvised(ExposeInvocationInterceptor.currentInvocation())
                ? call.proceed()
                : advise(plan, null, call.getArgs(), call::proceed);
    }
}
