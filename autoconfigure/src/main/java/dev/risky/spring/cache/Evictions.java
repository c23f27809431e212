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

    /** To be made before the call goes on, as advice further in may replace its arguments. */
    OfCall of(MethodInvocation call) {
        return new OfCall(call.getMethod(), requireNonNull(call.getThis()), call.getArguments());
    }

    /** Immediately, since a transaction-aware cache would put a plain eviction off until a commit. */
    private void remove(Cache cache, Object key) {
        try {
            doEvict(cache, key, true);
        } catch (RuntimeException broken) {
            SafeLog.of(Evictions.class)
                    .error(
                            "The cache '" + cache.getName() + "' keeps an Ok whose transaction was rolled back.",
                            broken);
        }
    }

    /** The cache entries of one call. */
    final class OfCall {

        private final Method method;
        private final Object target;
        private final Object[] arguments;
        private @Nullable List<Use> uses;

        private OfCall(Method method, Object target, Object[] arguments) {
            this.method = method;
            this.target = target;
            this.arguments = arguments;
        }

        /** Spring stores under the key that it looked up, even if the method then changes an argument. */
        void fixKeysOfLookUps() {
            for (Use use : uses()) {
                if (use.getOperation() instanceof CacheableOperation) {
                    use.fixKey();
                }
            }
        }

        /** Runs the method's {@code @CacheEvict}s, which Spring skips when it is shown an exception. */
        void evictAsDeclared(@Nullable Object returned) {
            for (Use use : uses()) {
                if (use.getOperation() instanceof CacheEvictOperation evict && !evict.isBeforeInvocation()) {
                    use.forEachEntry(
                            returned,
                            evict.isCacheWide()
                                    ? (cache, key) -> doClear(cache, false)
                                    : (cache, key) -> doEvict(cache, key, false));
                }
            }
        }

        /** What removes the entries in which Spring is about to store this. */
        Runnable removalOf(@Nullable Object returned) {
            List<Runnable> removals = new ArrayList<>();
            for (Use use : uses()) {
                if (!(use.getOperation() instanceof CacheEvictOperation)) {
                    use.forEachEntry(
                            ObjectUtils.unwrapOptional(returned),
                            (cache, key) -> removals.add(() -> remove(cache, key)));
                }
            }
            return () -> removals.forEach(Runnable::run);
        }

        /** None while the context is starting, when Spring's advice has no resolver and caches nothing. */
        private List<Use> uses() {
            if (uses == null) {
                Class<?> beanClass = AopProxyUtils.ultimateTargetClass(target);
                uses = springs.getCacheResolver() == null
                        ? List.of()
                        : operations(springs, method, beanClass)
                                .map(operation -> new Use(
                                        getCacheOperationMetadata(operation, method, beanClass), arguments, target))
                                .toList();
            }
            return uses;
        }
    }

    /** One cache operation of one call. It remembers its condition and its key, once it has them. */
    private final class Use extends CacheOperationContext {

        private @Nullable Object key;

        Use(CacheOperationMetadata metadata, Object[] arguments, Object target) {
            super(metadata, arguments, target);
        }

        void fixKey() {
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
                // Such as a key that is made from an Ok's value, for an Err. The caller must still get the Result.
                SafeLog.of(Evictions.class)
                        .warn("Nothing is evicted for this Result, as an expression fails: " + getOperation(), failed);
                return;
            }
            getCaches().forEach(cache -> action.accept(cache, found));
        }
    }
}
