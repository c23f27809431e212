package dev.risky.spring.aop;

import dev.risky.annotation.Risky;
import dev.risky.spring.plan.CallState;
import dev.risky.spring.plan.MethodDeclarations;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.RestOfCall;
import dev.risky.spring.plan.RiskyCall;
import java.lang.reflect.Method;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.annotation.Around;
import org.aspectj.lang.annotation.Aspect;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.annotation.Order;

/**
 * Turns what a {@link Risky} method throws into an Err, and counts each call once.
 *
 * <pre>
 * &#64;Risky
 * public Result&lt;String, Failure&gt; read(Path file) throws IOException {
 *     return Result.ok(Files.readString(file)); // an IOException becomes an Err
 * }
 * </pre>
 */
@Aspect
@Order(ResultAspectAdvisor.ORDER + 1)
final class RiskyAspect extends AbstractResultAspect {

    private static final long serialVersionUID = 1L;

    RiskyAspect(BeanFactory beans) {
        super(beans);
    }

    @Around("execution(* *(..)) && (@annotation(dev.risky.annotation.Risky) || @within(dev.risky.annotation.Risky))")
    public @Nullable Object around(ProceedingJoinPoint call) throws Throwable {
        return advise(call);
    }

    @Override
    boolean matches(Method invoked, Class<?> beanClass) {
        return MethodDeclarations.isRisky(invoked, beanClass);
    }

    @Override
    boolean appliesTo(MethodPlan plan) {
        return plan.isRisky();
    }

    @Override
    @Nullable
    Object advise(MethodPlan plan, @Nullable CallState state, Object[] arguments, RestOfCall rest) throws Throwable {
        return RiskyCall.advise(plan, state, rest);
    }
}
