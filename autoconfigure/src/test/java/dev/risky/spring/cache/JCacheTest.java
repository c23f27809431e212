package dev.risky.spring.cache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import java.util.List;
import javax.cache.annotation.CacheDefaults;
import javax.cache.annotation.CacheKey;
import javax.cache.annotation.CachePut;
import javax.cache.annotation.CacheRemove;
import javax.cache.annotation.CacheResult;
import javax.cache.annotation.CacheValue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.cache.annotation.EnableCaching;

class JCacheTest {

    private static final Result<String, Failure> DOWN = Result.err(Failure.unavailable("down"));
    private static final Result<String, Failure> OLD = Result.ok("old");
    private static final Result<String, Failure> NEW = Result.ok("new");

    @EnableCaching
    @CacheDefaults(cacheName = "prices")
    static class Prices {
        @CacheResult
        public Result<String, Failure> get(@CacheKey String sku, Result<String, Failure> loaded) {
            return Result.ok(loaded.orReturn());
        }

        @CachePut(noCacheFor = RuntimeException.class)
        public Result<String, Failure> put(
                @CacheKey String sku, @CacheValue Result<String, Failure> value, Result<String, Failure> outcome) {
            return outcome;
        }

        @CacheRemove(noEvictFor = RuntimeException.class)
        public Result<String, Failure> remove(@CacheKey String sku, Result<String, Failure> outcome) {
            return outcome;
        }
    }

    private final App app = App.start(Prices.class);
    private final Prices prices = app.bean(Prices.class);

    @AfterEach
    void stop() {
        app.close();
    }

    @Test
    void anErrIsNotStoredAndAnOkIs() {
        assertThat(List.of(prices.get("A", DOWN), prices.get("A", OLD), prices.get("A", NEW)))
                .containsExactly(DOWN, OLD, OLD);
    }

    @Test
    void anErrNeitherPutsNorRemovesWhereAnExceptionWouldNot() {
        assertThat(List.of(
                        prices.get("A", OLD),
                        prices.put("A", NEW, DOWN),
                        prices.remove("A", DOWN),
                        prices.get("A", NEW)))
                .containsExactly(OLD, DOWN, DOWN, OLD);
    }
}
