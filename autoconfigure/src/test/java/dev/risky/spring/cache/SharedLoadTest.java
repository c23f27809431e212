package dev.risky.spring.cache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.caffeine.CaffeineCacheManager;
import org.springframework.context.annotation.Bean;

/** Callers that wait for one load of {@code @Cacheable(sync = true)} all get its Err. */
class SharedLoadTest {

    private static final Result<String, Failure> MISSING = Result.err(Failure.notFound("No such product"));

    @EnableCaching
    static class Products {
        @Risky
        @Cacheable(cacheNames = "products", key = "1", sync = true)
        public CompletableFuture<Result<String, Failure>> later(CompletableFuture<Result<String, Failure>> load) {
            return load;
        }

        @Risky
        @Cacheable(cacheNames = "products", key = "1", sync = true)
        public Result<String, Failure> blocking() {
            return Result.ok("a load of its own");
        }

        @Bean
        static CacheManager caches() {
            CaffeineCacheManager caches = new CaffeineCacheManager();
            caches.setAsyncCacheMode(true);
            return caches;
        }
    }

    @Test
    void everyCallerGetsTheErrAndNothingIsStored() throws Exception {
        try (App app = App.start(Products.class)) {
            Products products = app.bean(Products.class);
            CompletableFuture<Result<String, Failure>> load = new CompletableFuture<>();
            List<Future<Result<String, Failure>>> callers =
                    new ArrayList<>(List.of(products.later(load), products.later(new CompletableFuture<>())));
            FutureTask<Result<String, Failure>> blocked = new FutureTask<>(products::blocking);
            callers.add(blocked);
            Thread thread = new Thread(blocked);
            thread.start();
            await().until(() -> thread.getState() == Thread.State.WAITING);

            load.complete(MISSING);

            for (Future<Result<String, Failure>> caller : callers) {
                assertThat(caller.get()).isSameAs(MISSING);
            }
            assertThat(products.blocking()).isEqualTo(Result.ok("a load of its own"));
        }
    }
}
