package dev.risky.spring.aop;

import dev.risky.spring.plan.Declarations;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.TappedCall;
import java.lang.reflect.Method;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.annotation.Around;
import org.aspectj.lang.annotation.Aspect;
import org.jspecify.annotations.Nullable;

/** Runs the taps of a method. It sits just outside {@link RiskyAspect}, so that it sees converted exceptions too. */
@Aspect
final class TapAspect implements PlannedAspect {

    private static final long serialVersionUID = 1L;

    @Override
    public boolean matches(Method invoked, Class<?> beanClass) {
        return Declarations.isTapped(invoked, beanClass);
    }

    @Override
    public boolean serves(MethodPlan plan) {
        return plan.isTapped();
    }

    @Override
    @Around(LEFT_TO_THE_ADVISOR)
    public @Nullable Object around(ProceedingJoinPoint call) throws Throwable {
        PlannedJoinPoint planned = (PlannedJoinPoint) call;
        return TappedCall.advise(planned.plan, planned.state(), planned.getArgs(), planned);
    }
}
