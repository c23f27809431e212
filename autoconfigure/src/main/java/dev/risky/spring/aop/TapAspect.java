package dev.risky.spring.aop;

import dev.risky.spring.plan.CallState;
import dev.risky.spring.plan.MethodDeclarations;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.RestOfCall;
import dev.risky.spring.plan.TappedCall;
import java.lang.reflect.Method;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.annotation.Around;
import org.aspectj.lang.annotation.Aspect;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.annotation.Order;

/**
 * Runs the taps of a method. It sits just outside {@link RiskyAspect}, so that it sees converted exceptions too.
 *
 * <pre>
 * &#64;HappyPath(SendReceipt.class)
 * &#64;ErrorPath(AlertOnCall.class)
 * public Result&lt;Order, OrderError&gt; place(Cart cart) { ... }
 * </pre>
 */
@Aspect
@Order(ResultAspectAdvisor.ORDER)
final class TapAspect extends AbstractResultAspect {

    private static final long serialVersionUID = 1L;

    TapAspect(BeanFactory beans) {
        super(beans);
    }

    @Around("execution(@(dev.risky.annotation.HappyPath || dev.risky.annotation.HappyPath.List"
            + " || dev.risky.annotation.ErrorPath || dev.risky.annotation.ErrorPath.List) * *(..))")
    public @Nullable Object around(ProceedingJoinPoint call) throws Throwable {
        return advise(call);
    }

    @Override
    boolean matches(Method invoked, Class<?> beanClass) {
        return MethodDeclarations.isTapped(invoked, beanClass);
    }

    @Override
    boolean appliesTo(MethodPlan plan) {
        return plan.isTapped();
    }

    @Override
    @Nullable
    Object advise(MethodPlan plan, @Nullable CallState state, Object[] arguments, RestOfCall rest) throws Throwable {
        return TappedCall.advise(plan, state, arguments, rest);
    }
}
