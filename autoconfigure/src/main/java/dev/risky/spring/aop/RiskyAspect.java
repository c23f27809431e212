package dev.risky.spring.aop;

import dev.risky.annotation.Risky;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.annotation.Around;
import org.aspectj.lang.annotation.Aspect;
import org.aspectj.lang.reflect.MethodSignature;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.Order;

/**
 * Converts what a {@link Risky} method throws, and counts each call once.
 *
 * <p>The pointcut is decided when the proxy is made and binds no arguments: {@code @annotation(risky)} would be
 * matched again on every call.
 */
@Aspect
@Order(RiskyAspect.ORDER)
final class RiskyAspect {

    /** Inside method security (100 to 600); outside retries, caches and transactions (near the lowest precedence). */
    static final int ORDER = 10_000;

    static final String SWITCH = "risky.aop.enabled";

    static final String POINTCUT = "execution(@dev.risky.annotation.Risky * *(..))"
            + " || execution(dev.risky.Result (@dev.risky.annotation.Risky *).*(..))";

    private final MethodPlans plans;

    RiskyAspect(MethodPlans plans) {
        this.plans = plans;
    }

    @Around(POINTCUT)
    public @Nullable Object around(ProceedingJoinPoint call) throws Throwable {
        return RiskyCall.advise(
                plans.find(((MethodSignature) call.getSignature()).getMethod(), call.getTarget()), call::proceed);
    }
}
