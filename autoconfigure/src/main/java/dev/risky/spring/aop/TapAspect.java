package dev.risky.spring.aop;

import dev.risky.Call;
import java.util.Arrays;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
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

    static final String POINTCUT = "execution(@(dev.risky.annotation.HappyPath || dev.risky.annotation.ErrorPath"
            + " || dev.risky.annotation.HappyPath.List || dev.risky.annotation.ErrorPath.List) * *(..))";

    private final MethodPlans plans;

    TapAspect(MethodPlans plans) {
        this.plans = plans;
    }

    @Around(POINTCUT)
    public @Nullable Object around(ProceedingJoinPoint call) throws Throwable {
        return advise(
                plans.find(((MethodSignature) call.getSignature()).getMethod(), call.getTarget()),
                call.getArgs(),
                call::proceed);
    }

    static @Nullable Object advise(@Nullable MethodPlan plan, Object[] arguments, RestOfCall rest) throws Throwable {
        if (plan == null) {
            return rest.proceed();
        }
        Call call = new Call(plan.method, Arrays.asList(arguments));
        Object returned = rest.proceed();
        // Now, on the caller's thread: a stage may end on one that knows nothing of the caller's transaction.
        Consumer<@Nullable Object> taps = plan.taps.prepare(call);
        if (returned instanceof CompletionStage<?> stage) {
            return Stages.follow(stage, (value, failure) -> {
                if (failure != null) {
                    throw failure;
                }
                taps.accept(value);
                return value;
            });
        }
        taps.accept(returned);
        return returned;
    }
}
