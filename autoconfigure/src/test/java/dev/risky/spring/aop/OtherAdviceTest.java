package dev.risky.spring.aop;

import static dev.risky.spring.aop.Accounts.NO;
import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.HappyPath;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.Ledger;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInterceptor;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.annotation.Around;
import org.aspectj.lang.annotation.Aspect;
import org.aspectj.lang.annotation.DeclareParents;
import org.junit.jupiter.api.Test;
import org.springframework.aop.Advisor;
import org.springframework.aop.support.NameMatchMethodPointcutAdvisor;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.CacheConfig;
import org.springframework.cache.annotation.CachePut;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.cache.transaction.TransactionAwareCacheManagerProxy;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.retry.annotation.EnableRetry;
import org.springframework.retry.annotation.Recover;
import org.springframework.retry.annotation.Retryable;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** The guarantees hold beside an application's own advice. */
class OtherAdviceTest {

    private static final Result<String, Failure> OK = Result.ok("ok");

    @EnableCaching
    static class Caching {}

    @CacheConfig(cacheNames = "things")
    static class Things {
        @Transactional
        public Result<String, Failure> joined(Supplier<Result<String, Failure>> body) {
            return body.get();
        }

        @Transactional(propagation = Propagation.NESTED)
        public Result<String, Failure> nested(Supplier<Result<String, Failure>> body) {
            return body.get();
        }

        @CachePut
        public Result<String, Failure> put(String key) {
            return OK;
        }

        @Cacheable(key = "#key.toString()")
        public Result<String, Failure> changing(StringBuilder key) {
            key.append(" changed");
            return OK;
        }

        @Transactional
        @Cacheable
        public Result<String, Failure> audited() {
            return NO;
        }

        @Risky
        @Cacheable
        public Result<String, Failure> checked() {
            return OK;
        }
    }

    private static Map<?, ?> entries(App app) {
        return (Map<?, ?>) app.bean(CacheManager.class).getCache("things").getNativeCache();
    }

    @Aspect
    static class LowerCase {
        @Around("execution(* dev.risky..Things.put(..)) && args(key)")
        Object around(ProceedingJoinPoint call, String key) throws Throwable {
            return call.proceed(new Object[] {key.toLowerCase(Locale.ROOT)});
        }
    }

    @Test
    void aRollbackRemovesAnOkThoughItsArgumentsWereChanged() {
        try (App app = App.start(
                Caching.class, Ledger.Managed.class, Things.class, LowerCase.class, "spring.cache.type=simple")) {
            Things things = app.bean(Things.class);
            assertThat(things.joined(() -> things.put("ANN")
                            .and(things.changing(new StringBuilder("key")))
                            .tap(ok -> assertThat(
                                            List.<Object>copyOf(entries(app).keySet()))
                                    .containsOnly("ANN", "key"))
                            .and(NO)))
                    .isEqualTo(NO);
            assertThat(entries(app)).isEmpty();
        }
    }

    static class TransactionAware {
        @Bean
        CacheManager cacheManager() {
            return new TransactionAwareCacheManagerProxy(new ConcurrentMapCacheManager());
        }
    }

    @Test
    void aTransactionAwareCacheDoesNotKeepWhatASavepointUndid() {
        try (App app = App.start(Caching.class, TransactionAware.class, Ledger.Managed.class, Things.class)) {
            Things things = app.bean(Things.class);
            assertThat(things.joined(() ->
                            things.nested(() -> things.put("undone").and(NO)).or(things.put("kept"))))
                    .isEqualTo(OK);
            assertThat(List.<Object>copyOf(entries(app).keySet())).containsExactly("kept");
        }
    }

    static class Auditing {
        @Bean
        static Advisor audit(ObjectProvider<Ledger> ledger) {
            NameMatchMethodPointcutAdvisor advisor = new NameMatchMethodPointcutAdvisor((MethodInterceptor) call -> {
                ledger.getObject().write("audit");
                return call.proceed();
            });
            advisor.setMappedName("audited");
            return advisor;
        }
    }

    @Test
    void adviceBetweenTheTransactionAndTheCacheStaysInTheTransaction() {
        try (App app = App.start(Ledger.Managed.class, Auditing.class, Caching.class, Things.class)) {
            assertThat(app.bean(Things.class).audited()).isEqualTo(NO);
            assertThat(app.bean(Ledger.class).stored()).isEmpty();
        }
    }

    @Aspect
    @Order(ResultAspectAdvisor.ORDER + 1)
    static class Checking {
        @Around("execution(* dev.risky..Things.checked())")
        Object around(ProceedingJoinPoint call) throws Throwable {
            throw new IllegalStateException("not " + call.proceed());
        }
    }

    @Test
    void whatAnAspectThrowsWithNothingCommittedIsConvertedOnAMissAndOnAHit() {
        try (App app = App.start(Caching.class, Things.class, Checking.class)) {
            Things things = app.bean(Things.class);
            assertThat(List.of(things.checked(), things.checked())).allMatch(Result::isErr);
        }
    }

    @EnableRetry
    static class Recovering {
        @Risky
        @Retryable(maxAttempts = 1)
        @Transactional
        @HappyPath(Accounts.Receipts.class)
        public Result<String, Failure> run() {
            throw new IllegalStateException();
        }

        @Recover
        public Result<String, Failure> recover() {
            return OK;
        }
    }

    @Test
    void aFallbacksOkIsTappedThoughTheTryWasRolledBack() {
        try (App app = App.start(Ledger.Managed.class, Recovering.class, Accounts.Receipts.class)) {
            assertThat(app.bean(Recovering.class).run()).isEqualTo(OK);
            assertThat(app.bean(Accounts.Receipts.class).sent).containsExactly("ok");
        }
    }

    public interface Added {
        @Transactional
        Result<String, Failure> refuse(Ledger ledger);
    }

    public static class AddedImpl implements Added {
        @Override
        public Result<String, Failure> refuse(Ledger ledger) {
            ledger.write("row");
            return NO;
        }
    }

    static class Host {
        @Transactional
        public void own() {}
    }

    @Aspect
    static class Introducing {
        @DeclareParents(value = "dev.risky..OtherAdviceTest.Host", defaultImpl = AddedImpl.class)
        static Added added;
    }

    /** Outside the introduction, which ends the chain. */
    @EnableTransactionManagement(order = 0)
    static class TransactionFirst {}

    @Test
    void anIntroducedMethodRollsBack() {
        try (App app = App.start(TransactionFirst.class, Ledger.Unmanaged.class, Host.class, Introducing.class)) {
            Ledger ledger = app.bean(Ledger.class);
            assertThat(((Added) app.bean(Host.class)).refuse(ledger)).isEqualTo(NO);
            assertThat(ledger.stored()).isEmpty();
        }
    }
}
