package dev.risky.spring.cache;

import dev.risky.spring.aop.AdvisedMethod;
import dev.risky.spring.aop.ResultAdviceAdapter;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.MethodPlanRegistry;
import dev.risky.spring.returns.ReturnShape;
import java.util.List;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.cache.interceptor.CacheEvictOperation;
import org.springframework.cache.interceptor.CacheInterceptor;
import org.springframework.cache.interceptor.CacheOperation;
import org.springframework.cache.interceptor.CacheableOperation;

/** Adapts the advice behind {@code @Cacheable}, {@code @CachePut} and {@code @CacheEvict}. */
final class CacheAdviceAdapter implements ResultAdviceAdapter {

    private static final String[] ANNOTATIONS = {"Cacheable", "CachePut", "CacheEvict", "Caching"};

    @Override
    public boolean supports(Advice advice, BeanFactory beans) {
        return advice instanceof CacheInterceptor;
    }

    @Override
    public MethodInterceptor adapt(MethodInterceptor advice, MethodPlan plan, MethodPlanRegistry plans) {
        CacheInterceptor interceptor = (CacheInterceptor) advice;
        EvictingCacheAspectSupport evictions = new EvictingCacheAspectSupport(interceptor, plans.beans());
        return call -> new CachedCall(evictions, plans, ResultAdviceAdapter.stateOf(call)).run(interceptor, call);
    }

    @Override
    public void validate(Advice advice, AdvisedMethod method) {
        List<CacheOperation> operations = EvictingCacheAspectSupport.operations(
                        (CacheInterceptor) advice, method.method(), method.beanClass())
                .toList();
        String type = method.method().getReturnType().getSimpleName();
        ReturnShape shape = method.shape();
        if (shape == null) {
            if ((method.isReactive() || method.hasOpaqueWrapper())
                    && !operations.stream()
                            .allMatch(operation ->
                                    operation instanceof CacheEvictOperation evict && evict.isBeforeInvocation())) {
                method.refuse(
                        "Risky cannot see into its " + type + ", so the cache takes an Err for a success.",
                        "Put the annotation on a method that returns the Result itself, or a Mono of it. To fail a stream at its first Err, map it with Result::unwrap.",
                        ANNOTATIONS);
            }
        } else if (shape.isLater()
                && !shape.isAwaitedBySpring()
                && operations.stream()
                        .anyMatch(operation -> operation instanceof CacheableOperation stores && stores.isSync())) {
            method.refuse(
                    "with sync = true, Spring would cache its " + type + " itself, even one with an Err.",
                    "Declare CompletableFuture as its return type.",
                    ANNOTATIONS);
        }
    }

    @Override
    public Kind kind() {
        return Kind.CACHE;
    }
}
