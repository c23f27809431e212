package dev.risky.spring.cache;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.cache.Cache;
import org.springframework.cache.interceptor.CacheAspectSupport;
import org.springframework.cache.interceptor.CacheEvictOperation;
import org.springframework.cache.interceptor.CacheInterceptor;
import org.springframework.cache.interceptor.CacheOperation;
import org.springframework.cache.interceptor.CacheOperationSource;
import org.springframework.util.ObjectUtils;

/** Evicts outside the usual course of Spring's advice, but with its keys, conditions, resolvers and error handler. */
final class Evictions extends CacheAspectSupport {

    private final CacheInterceptor springs;

    Evictions(CacheInterceptor springs, BeanFactory beans) {
        this.springs = springs;
        configure(springs::getErrorHandler, springs::getKeyGenerator, springs::getCacheResolver, null);
        setBeanFactory(beans);
    }

    static Stream<CacheOperation> operations(CacheInterceptor springs, Method method, Class<?> beanClass) {
        CacheOperationSource source = springs.getCacheOperationSource();
        Collection<CacheOperation> operations = source == null ? null : source.getCacheOperations(method, beanClass);
        return operations == null ? Stream.empty() : operations.stream();
    }

    /** Runs the method's {@code @CacheEvict}s, which Spring skips when it is shown an exception. */
    void runDeclared(MethodInvocation call, @Nullable Object returned) {
        for (Use use : uses(call)) {
            if (use.getOperation() instanceof CacheEvictOperation evict && !evict.isBeforeInvocation()) {
                use.forEachEntry(
                        returned,
                        evict.isCacheWide()
                                ? (cache, key) -> doClear(cache, false)
                                : (cache, key) -> doEvict(cache, key, false));
            }
        }
    }

    /** What removes the entries that Spring is about to store. The keys are made now, before an argument can change. */
    Runnable ofWhatIsStored(MethodInvocation call, @Nullable Object returned) {
        List<Runnable> removals = new ArrayList<>();
        for (Use use : uses(call)) {
            if (!(use.getOperation() instanceof CacheEvictOperation)) {
                use.forEachEntry(
                        ObjectUtils.unwrapOptional(returned), (cache, key) -> removals.add(() -> remove(cache, key)));
            }
        }
        return () -> removals.forEach(Runnable::run);
    }

    /** Immediately, since a transaction-aware cache would put a plain eviction off until a commit. */
    private void remove(Cache cache, Object key) {
        try {
            doEvict(cache, key, true);
        } catch (RuntimeException broken) {
            logger.error("The cache '" + cache.getName() + "' keeps an Ok whose transaction was rolled back.", broken);
        }
    }

    /** None while the context is starting, when Spring's advice has no resolver and caches nothing. */
    private List<Use> uses(MethodInvocation call) {
        Class<?> beanClass = AopProxyUtils.ultimateTargetClass(requireNonNull(call.getThis()));
        return springs.getCacheResolver() == null
                ? List.of()
                : operations(springs, call.getMethod(), beanClass)
                        .map(operation ->
                                new Use(getCacheOperationMetadata(operation, call.getMethod(), beanClass), call))
                        .toList();
    }

    /** One cache operation of one call. */
    private final class Use extends CacheOperationContext {

        Use(CacheOperationMetadata metadata, MethodInvocation call) {
            super(metadata, call.getArguments(), requireNonNull(call.getThis()));
        }

        void forEachEntry(@Nullable Object result, BiConsumer<Cache, Object> action) {
            Object key;
            try {
                if (!isConditionPassing(result) || !canPutToCache(result)) {
                    return;
                }
                boolean needsNoKey = getOperation() instanceof CacheEvictOperation evict && evict.isCacheWide();
                key = needsNoKey ? "" : requireNonNull(generateKey(result), "The key is null.");
            } catch (RuntimeException failed) {
                // Such as a key that is made from an Ok's value, for an Err. The caller must still get the Result.
                logger.warn("Nothing is evicted for this Result, as an expression fails: " + getOperation(), failed);
                return;
            }
            getCaches().forEach(cache -> action.accept(cache, key));
        }
    }
}
