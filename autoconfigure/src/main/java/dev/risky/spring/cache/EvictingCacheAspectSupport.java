package dev.risky.spring.cache;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.SafeLog;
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
import org.springframework.cache.interceptor.CacheableOperation;
import org.springframework.util.ObjectUtils;

/**
 * Evicts cache entries at times when Spring's cache advice would not, using that advice's keys, conditions, resolvers
 * and error handler.
 */
final class EvictingCacheAspectSupport extends CacheAspectSupport {

    private static final SafeLog log = SafeLog.of(EvictingCacheAspectSupport.class);

    private final CacheInterceptor delegate;

    EvictingCacheAspectSupport(CacheInterceptor delegate, BeanFactory beans) {
        this.delegate = delegate;
        configure(delegate::getErrorHandler, delegate::getKeyGenerator, delegate::getCacheResolver, null);
        setBeanFactory(beans);
    }

    static Stream<CacheOperation> operations(CacheInterceptor delegate, Method method, Class<?> beanClass) {
        CacheOperationSource source = delegate.getCacheOperationSource();
        Collection<CacheOperation> operations = source == null ? null : source.getCacheOperations(method, beanClass);
        return operations == null ? Stream.empty() : operations.stream();
    }

    /** Captures the call. Do so before the call proceeds, because inner advice may replace the arguments. */
    OfCall of(MethodInvocation call) {
        return new OfCall(call);
    }

    /**
     * Removes an entry immediately, because {@code TransactionAwareCacheDecorator.evict} would postpone the eviction
     * until a commit.
     */
    private void remove(Cache cache, Object key) {
        try {
            doEvict(cache, key, true);
        } catch (RuntimeException broken) {
            log.error("The cache '" + cache.getName() + "' keeps an Ok whose transaction was rolled back.", broken);
        }
    }

    /** The cache entries of one call. */
    final class OfCall {

        private final Method method;
        private final Object target;
        private final Object[] arguments;
        private @Nullable List<OperationContext> contexts;

        private OfCall(MethodInvocation call) {
            this.method = call.getMethod();
            this.target = requireNonNull(call.getThis());
            this.arguments = call.getArguments();
        }

        /**
         * Computes the {@code @Cacheable} keys before the method runs. Spring stores under the key that it looked up,
         * even if the method then changes an argument.
         */
        void captureLookUpKeys() {
            for (OperationContext context : contexts()) {
                if (context.getOperation() instanceof CacheableOperation) {
                    context.captureKey();
                }
            }
        }

        /**
         * Runs the method's {@code @CacheEvict} operations, which {@code CacheAspectSupport.execute} skips when it sees
         * an exception.
         */
        void evictAsDeclared(@Nullable Object returned) {
            for (OperationContext context : contexts()) {
                if (context.getOperation() instanceof CacheEvictOperation evict && !evict.isBeforeInvocation()) {
                    context.forEachEntry(
                            returned,
                            evict.isCacheWide()
                                    ? (cache, key) -> doClear(cache, false)
                                    : (cache, key) -> doEvict(cache, key, false));
                }
            }
        }

        /** Returns an action that removes the entries in which Spring is about to store the returned value. */
        Runnable removalOf(@Nullable Object returned) {
            List<Runnable> removals = new ArrayList<>();
            for (OperationContext context : contexts()) {
                if (!(context.getOperation() instanceof CacheEvictOperation)) {
                    context.forEachEntry(
                            ObjectUtils.unwrapOptional(returned),
                            (cache, key) -> removals.add(() -> remove(cache, key)));
                }
            }
            return () -> removals.forEach(Runnable::run);
        }

        /**
         * Returns the call's cache operations. The list is empty while the application context is starting, when
         * Spring's advice has no resolver and caches nothing.
         */
        private List<OperationContext> contexts() {
            if (contexts == null) {
                Class<?> beanClass = AopProxyUtils.ultimateTargetClass(target);
                contexts = delegate.getCacheResolver() == null
                        ? List.of()
                        : operations(delegate, method, beanClass)
                                .map(operation -> new OperationContext(
                                        getCacheOperationMetadata(operation, method, beanClass), arguments, target))
                                .toList();
            }
            return contexts;
        }
    }

    /** Evaluates one cache operation for one call, and remembers the condition and the captured key. */
    private final class OperationContext extends CacheOperationContext {

        private @Nullable Object key;

        OperationContext(CacheOperationMetadata metadata, Object[] arguments, Object target) {
            super(metadata, arguments, target);
        }

        void captureKey() {
            key = isConditionPassing(null) ? generateKey(null) : null;
        }

        void forEachEntry(@Nullable Object result, BiConsumer<Cache, Object> action) {
            Object found;
            try {
                if (!isConditionPassing(result) || !canPutToCache(result)) {
                    return;
                }
                boolean needsNoKey = getOperation() instanceof CacheEvictOperation evict && evict.isCacheWide();
                found = needsNoKey ? "" : requireNonNull(key != null ? key : generateKey(result), "The key is null.");
            } catch (RuntimeException failed) {
                // For example, a key that reads an Ok's value fails for an Err. The caller must still get the Result.
                log.warn("Nothing is evicted for this Result, as an expression fails: " + getOperation(), failed);
                return;
            }
            getCaches().forEach(cache -> action.accept(cache, found));
        }
    }
}
