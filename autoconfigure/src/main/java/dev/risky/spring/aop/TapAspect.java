package dev.risky.spring.aop;

import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.annotation.Around;
import org.aspectj.lang.annotation.Aspect;
import org.aspectj.lang.reflect.MethodSignature;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.Order;

/** Runs the taps of a method. It sits just outside {@link RiskyAspect}, so that it sees converted exceptions too. */
@Aspect
@Order(TapAspect.ORDER)
final class TapAspect {

    static final int ORDER = RiskyAspect.ORDER - 1;

    static final String SWITCH = "risky.taps.enabled";

    static final String POINTCUT = "execution(@(dev.risky.annotation.HappyPath || dev.risky.annotation.ErrorPath"
            + " || dev.risky.annotation.HappyPath.List || dev.risky.annotation.ErrorPath.List) * *(..))";

    private final MethodPlans plans;

    TapAspect(MethodPlans plans) {
        this.plans = plans;
    }

    @Around(POINTCUT)
    public @Nullable Object around(ProceedingJoinPoint call) throws Throwable {
        return TappedCall.advise(
                plans.find(((MethodSignature) call.getSignature()).getMethod(), call.getTarget()),
                call.getArgs(),
                call::proceed);
    }
}
