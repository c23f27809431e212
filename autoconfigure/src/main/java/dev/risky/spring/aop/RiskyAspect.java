package dev.risky.spring.aop;

import dev.risky.ErrException;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.Causes;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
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

    static final String POINTCUT = "execution(@dev.risky.annotation.Risky * *(..))"
            + " || execution(dev.risky.Result (@dev.risky.annotation.Risky *).*(..))";

    private final MethodPlans plans;

    RiskyAspect(MethodPlans plans) {
        this.plans = plans;
    }

    @Around(POINTCUT)
    public @Nullable Object around(ProceedingJoinPoint call) throws Throwable {
        return advise(plans.find(((MethodSignature) call.getSignature()).getMethod(), call.getTarget()), call::proceed);
    }

    static @Nullable Object advise(@Nullable MethodPlan plan, RestOfCall rest) throws Throwable {
        if (plan == null || !plan.isRisky()) {
            return rest.proceed();
        }
        long start = plan.calls.start();
        Object returned;
        try {
            returned = rest.proceed();
        } catch (Throwable thrown) {
            return plan.asReturned(recover(plan, start, thrown));
        }
        if (plan.isAsync() && returned != null) {
            return Stages.follow(
                    (CompletionStage<?>) returned,
                    (value, failure) -> failure == null ? count(plan, start, value) : convert(plan, start, failure),
                    () -> plan.calls.thrown(start));
        }
        return count(plan, start, returned);
    }

    /** For an exception on the caller's own thread, whose interrupt flag is ours to keep. */
    private static Result<?, ?> recover(MethodPlan plan, long start, Throwable thrown) throws Throwable {
        Result<?, ?> err = convert(plan, start, thrown);
        // An InterruptedException inside a future's wrapper belongs to another thread.
        if (Causes.of(thrown)
                .takeWhile(link -> !(link instanceof ExecutionException
                        || link instanceof CompletionException
                        || link instanceof ErrException))
                .anyMatch(InterruptedException.class::isInstance)) {
            Thread.currentThread().interrupt();
        }
        return err;
    }

    private static Result<?, ?> convert(MethodPlan plan, long start, Throwable thrown) throws Throwable {
        Result<?, ?> err;
        try {
            err = plan.convert(thrown);
        } catch (Throwable rethrown) {
            plan.calls.thrown(start);
            throw rethrown;
        }
        plan.calls.err(start, err.unwrapErr());
        return err;
    }

    private static @Nullable Object count(MethodPlan plan, long start, @Nullable Object returned) {
        if (returned instanceof Result.Ok<?, ?>) {
            plan.calls.ok(start);
        } else if (returned instanceof Result.Err<?, ?> err) {
            plan.calls.err(start, err.error());
        } else {
            plan.calls.thrown(start);
        }
        return plan.present(returned);
    }
}
