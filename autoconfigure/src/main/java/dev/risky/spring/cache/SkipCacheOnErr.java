package dev.risky.spring.cache;

import dev.risky.Result;
import dev.risky.spring.Causes;
import dev.risky.spring.MisuseException;
import dev.risky.spring.Names;
import dev.risky.spring.aop.AdviceChain;
import dev.risky.spring.aop.MethodPlans;
import dev.risky.spring.aop.Stages;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.concurrent.CompletionStage;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.cache.interceptor.CacheInterceptor;
import org.springframework.cache.interceptor.CacheOperation;
import org.springframework.cache.interceptor.CacheOperationSource;
import org.springframework.cache.interceptor.CacheableOperation;
import org.springframework.core.Ordered;

/**
 * Shows Spring's cache advice an exception in place of an Err, and the caller the Err again. An exception is the one
 * thing that every cache, even a synchronised one, neither stores nor evicts on.
 */
final class SkipCacheOnErr implements AdviceChain.Editor {

    private static final String TRANSACTION_ADVICE =
            "org.springframework.transaction.interceptor.TransactionInterceptor";

    private final MethodPlans plans;

    SkipCacheOnErr(MethodPlans plans) {
        this.plans = plans;
    }

    @Override
    public void edit(AdviceChain chain) {
        // By default the two tie. With the cache inside, an Ok would be stored before its commit could fail.
        chain.moveInside(
                advisor -> hasNoOrder(advisor)
                        && advisor.getAdvice().getClass().getName().equals(TRANSACTION_ADVICE),
                advisor -> advisor.getAdvice() instanceof CacheInterceptor);
        chain.bracket(CacheInterceptor.class, this::outside, springs -> {
            MisuseException.checkAll(
                    chain.resultMethods(), method -> checkSynchronised(method, chain.beanClass(), springs));
            return this::inside;
        });
    }

    private static boolean hasNoOrder(Advisor advisor) {
        return advisor instanceof Ordered ordered && ordered.getOrder() == Ordered.LOWEST_PRECEDENCE;
    }

    private static void checkSynchronised(Method method, Class<?> beanClass, CacheInterceptor springs) {
        CacheOperationSource source = springs.getCacheOperationSource();
        Collection<CacheOperation> operations = source == null ? null : source.getCacheOperations(method, beanClass);
        if (method.getReturnType() == CompletionStage.class
                && operations != null
                && operations.stream()
                        .anyMatch(
                                operation -> operation instanceof CacheableOperation cacheable && cacheable.isSync())) {
            throw new MisuseException(
                    Names.of(beanClass, method)
                            + ": with sync = true, Spring would cache its CompletionStage itself, even one with an Err.",
                    "Declare CompletableFuture as its return type.");
        }
    }

    private @Nullable Object inside(MethodInvocation invocation) throws Throwable {
        Object returned = plans.of(invocation).proceed(invocation);
        if (returned instanceof CompletionStage<?> stage) {
            return Stages.follow(stage, (value, failure) -> {
                if (failure != null) {
                    throw failure;
                }
                return onlyOk(value);
            });
        }
        return onlyOk(returned);
    }

    private static @Nullable Object onlyOk(@Nullable Object result) {
        if (result instanceof Result.Err<?, ?> err) {
            throw new NotCached(err);
        }
        return result;
    }

    private @Nullable Object outside(MethodInvocation invocation) throws Throwable {
        Object returned;
        try {
            returned = invocation.proceed();
        } catch (RuntimeException thrown) {
            returned = errIn(thrown);
        }
        if (returned instanceof CompletionStage<?> stage) {
            return Stages.follow(stage, (value, failure) -> failure == null ? value : errIn(failure));
        }
        // For a declared CompletionStage, Spring stores the value but does not wrap it again on a hit.
        return returned instanceof Result<?, ?> result ? plans.of(invocation).asReturned(result) : returned;
    }

    /** Some caches wrap what a loader throws. */
    private static Result<?, ?> errIn(Throwable thrown) throws Throwable {
        return Causes.of(thrown)
                .filter(NotCached.class::isInstance)
                .map(link -> ((NotCached) link).err)
                .findFirst()
                .orElseThrow(() -> thrown);
    }

    private static final class NotCached extends RuntimeException {

        private static final long serialVersionUID = 1L;

        private final Result<?, ?> err;

        NotCached(Result<?, ?> err) {
            super("The method gave an Err, which is not cached. The cache is in order.", null, false, false);
            this.err = err;
        }
    }
}
