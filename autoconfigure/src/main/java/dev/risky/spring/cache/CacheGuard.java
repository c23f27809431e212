package dev.risky.spring.cache;

import dev.risky.spring.MisuseException;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.aop.Guard;
import dev.risky.spring.plan.MethodPlans;
import dev.risky.spring.plan.ReturnShape;
import java.lang.reflect.Method;
import java.util.Optional;
import org.aopalliance.aop.Advice;
import org.springframework.cache.interceptor.CacheInterceptor;
import org.springframework.cache.interceptor.CacheableOperation;

/** Guards Spring's cache advice. */
final class CacheGuard implements Guard {

    @Override
    public boolean guards(Advice advice) {
        return advice instanceof CacheInterceptor;
    }

    @Override
    public Guarded guard(Advice advice, MethodPlans plans) {
        CacheInterceptor springs = (CacheInterceptor) advice;
        Evictions evictions = new Evictions(springs, plans.beans());
        return (call, state) -> new CachedCall(evictions, plans, state).run(springs, call);
    }

    @Override
    public Optional<Misuse> shortfall(Advice advice, Method method, Class<?> beanClass, ReturnShape shape) {
        if (!shape.isLater()
                || shape.isAwaitedBySpring()
                || Evictions.operations((CacheInterceptor) advice, method, beanClass)
                        .noneMatch(operation -> operation instanceof CacheableOperation stores && stores.isSync())) {
            return Optional.empty();
        }
        Misuse cachesTheFuture = new Misuse(
                "with sync = true, Spring would cache its "
                        + method.getReturnType().getSimpleName() + " itself, even one with an Err.",
                "Declare CompletableFuture as its return type.");
        if (shape.isBare()) {
            throw new MisuseException(cachesTheFuture.fault(), cachesTheFuture.fix());
        }
        return Optional.of(cachesTheFuture);
    }

    @Override
    public int depth() {
        return 0;
    }
}
