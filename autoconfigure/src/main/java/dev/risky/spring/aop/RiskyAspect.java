package dev.risky.spring.aop;

import dev.risky.annotation.Risky;
import dev.risky.spring.plan.Declarations;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.RiskyCall;
import java.lang.reflect.Method;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.annotation.Around;
import org.aspectj.lang.annotation.Aspect;
import org.jspecify.annotations.Nullable;

/** Converts what a {@link Risky} method throws, and counts each call once. */
@Aspect
final class RiskyAspect implements PlannedAspect {

    private static final long serialVersionUID = 1L;

    @Override
    public boolean matches(Method invoked, Class<?> beanClass) {
        return Declarations.isRisky(invoked, beanClass);
    }

    @Override
    public boolean serves(MethodPlan plan) {
        return plan.isRisky();
    }

    @Override
    @Around(LEFT_TO_THE_ADVISOR)
    public @Nullable Object around(ProceedingJoinPoint call) throws Throwable {
        PlannedJoinPoint planned = (PlannedJoinPoint) call;
        return RiskyCall.advise(planned.plan, planned.state(), planned);
    }
}
