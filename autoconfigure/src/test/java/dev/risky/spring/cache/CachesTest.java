package dev.risky.spring.cache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.CommitOnErr;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.Ledger;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.CacheConfig;
import org.springframework.cache.annotation.CacheEvict;
import org.springframework.cache.annotation.CachePut;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.caffeine.CaffeineCacheManager;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

class CachesTest {

    private static final Result<String, Failure> OK = Result.ok("value");
    private static final Result<String, Failure> NO = Result.err(Failure.notFound("no"));

    interface Body extends Supplier<Result<String, Failure>> {}

    @CacheConfig(cacheNames = "things")
    static class Things {
        @Cacheable(key = "'k'")
        public Result<String, Failure> plain(Body body) {
            return body.get();
        }

        @Risky
        @Cacheable(key = "'k'", sync = true)
        public Result<String, Failure> sync(Body body) {
            return body.get();
        }

        @Cacheable(key = "'k'")
        public CompletableFuture<Result<String, Failure>> future(Body body) {
            return CompletableFuture.supplyAsync(body);
        }

        @Cacheable(key = "'k'", sync = true)
        public CompletableFuture<Result<String, Failure>> syncFuture(Body body) {
            return CompletableFuture.supplyAsync(body);
        }

        @Cacheable(key = "'k'")
        public CompletionStage<Result<String, Failure>> stage(Body body) {
            return CompletableFuture.supplyAsync(body);
        }

        @CachePut(key = "'k'")
        public Result<String, Failure> put(Body body) {
            return body.get();
        }

        @CacheEvict(key = "'k'")
        public Result<String, Failure> evict(Body body) {
            return body.get();
        }

        @CacheEvict(key = "'k'")
        public CompletableFuture<Result<String, Failure>> evictLater(Body body) {
            return CompletableFuture.supplyAsync(body);
        }

        @Risky
        @Transactional
        @Cacheable(key = "'k'")
        public Result<String, Failure> transactional(Body body) {
            return body.get();
        }
    }

    @EnableCaching
    static class Caches {
        @Bean
        CacheManager cacheManager(@Value("${kind}") String kind) {
            if (kind.equals("caffeine")) {
                CaffeineCacheManager caffeine = new CaffeineCacheManager();
                caffeine.setAsyncCacheMode(true);
                return caffeine;
            }
            ConcurrentMapCacheManager simple = new ConcurrentMapCacheManager();
            simple.setStoreByValue(kind.equals("serialising"));
            return simple;
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"simple", "caffeine", "serialising"})
    void onlyAnOkIsStored(String kind) {
        try (App app = startWith(kind)) {
            Things things = app.bean(Things.class);
            Cache cache = app.bean(CacheManager.class).getCache("things");
            Map<String, Function<Body, Result<String, Failure>>> readers = Map.of(
                    "plain",
                    things::plain,
                    "sync",
                    things::sync,
                    "transactional",
                    things::transactional,
                    "future",
                    body -> things.future(body).join(),
                    "sync future",
                    body -> things.syncFuture(body).join(),
                    "stage",
                    body -> things.stage(body).toCompletableFuture().join());
            readers.forEach((name, reader) -> {
                assertThat(reader.apply(() -> NO)).as(name).isEqualTo(NO);
                await().until(() -> isEmpty(cache));
                assertThat(reader.apply(() -> Result.ok(NO.orReturn())))
                        .as(name)
                        .isEqualTo(NO);
                await().until(() -> isEmpty(cache));
                assertThat(reader.apply(() -> OK)).as(name).isEqualTo(OK);
                assertThat(reader.apply(() -> NO)).as(name + " hit").isEqualTo(OK);
                cache.clear();
            });
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"simple", "caffeine", "serialising"})
    void onlyAnOkPutsOrEvicts(String kind) {
        try (App app = startWith(kind)) {
            Things things = app.bean(Things.class);
            Cache cache = app.bean(CacheManager.class).getCache("things");
            assertThat(things.put(() -> OK)).isEqualTo(OK);
            assertThat(List.of(
                            things.put(() -> NO),
                            things.evict(() -> NO),
                            things.evictLater(() -> NO).join()))
                    .containsOnly(NO);
            assertThat(cache.get("k").get()).isEqualTo(OK);
            assertThat(things.evict(() -> OK)).isEqualTo(OK);
            assertThat(isEmpty(cache)).isTrue();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"simple", "caffeine", "serialising"})
    void anOkThatCannotCommitIsNotStored(String kind) {
        try (App app = startWith(kind)) {
            Things things = app.bean(Things.class);
            Cache cache = app.bean(CacheManager.class).getCache("things");
            assertThat(things.transactional(CachesTest::okThatCannotCommit).isErr())
                    .isTrue();
            assertThat(isEmpty(cache)).isTrue();
        }
    }

    /** Registers transactions first, because in that order of registration they would end up outside the cache. */
    private static App startWith(String kind) {
        return App.start(Ledger.Managed.class, Caches.class, Things.class, "kind=" + kind);
    }

    /** Caffeine drops a failed load just after it has told its waiters. */
    private static org.awaitility.core.ConditionFactory await() {
        return org.awaitility.Awaitility.await().pollDelay(Duration.ZERO).pollInterval(Duration.ofMillis(5));
    }

    private static boolean isEmpty(Cache cache) {
        return cache.retrieve("k") == null;
    }

    private static Result<String, Failure> okThatCannotCommit() {
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void beforeCommit(boolean readOnly) {
                throw new IllegalStateException();
            }
        });
        return OK;
    }

    record Item(String id) {}

    @CacheConfig(cacheNames = "things")
    @Transactional
    static class Keys {
        @CachePut(key = "#result.unwrap().id()")
        public Result<Item, Failure> save(String id) {
            return Result.ok(new Item(id));
        }

        @Cacheable
        public Result<Item, Failure> find(String id, int version) {
            return Result.ok(new Item(id));
        }

        @CommitOnErr
        @CacheEvict(allEntries = true, condition = "#clear")
        public Result<String, Failure> refuse(boolean clear) {
            return NO;
        }

        @CommitOnErr
        @CacheEvict(key = "#result.unwrap()")
        public Result<String, Failure> refuseByValue() {
            return NO;
        }

        public Result<String, Failure> around(Body body) {
            return body.get();
        }
    }

    @Test
    void rollbacksAndCommittedErrsEvictByTheMethodsOwnKeysAndConditions() {
        try (App app = App.start(Ledger.Managed.class, Caches.class, Keys.class, "kind=simple")) {
            Keys keys = app.bean(Keys.class);
            Map<?, ?> entries =
                    (Map<?, ?>) app.bean(CacheManager.class).getCache("things").getNativeCache();
            assertThat(keys.around(() -> keys.save("kept").and(OK))).isEqualTo(OK);
            assertThat(keys.around(() -> keys.save("a")
                            .and(keys.find("b", 1))
                            .tap(found -> assertThat(entries).hasSize(3))
                            .and(NO)))
                    .isEqualTo(NO);
            assertThat(List.<Object>copyOf(entries.keySet())).containsExactly("kept");

            assertThat(List.of(keys.refuse(false), keys.refuseByValue())).containsOnly(NO);
            assertThat(entries).hasSize(1);
            assertThat(keys.refuse(true)).isEqualTo(NO);
            assertThat(entries).isEmpty();
        }
    }

    static class SyncStage {
        @Cacheable(cacheNames = "things", sync = true)
        public CompletionStage<Result<String, Failure>> load() {
            return CompletableFuture.completedStage(NO);
        }
    }

    @Test
    void aSynchronisedStageIsRefused() {
        assertThat(App.refusal(() -> App.start(Caches.class, SyncStage.class, "kind=simple")))
                .contains("SyncStage.load()", "CompletableFuture");
    }
}
