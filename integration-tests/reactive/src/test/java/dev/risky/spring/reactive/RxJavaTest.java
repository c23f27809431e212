package dev.risky.spring.reactive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import io.reactivex.rxjava3.core.Maybe;
import io.reactivex.rxjava3.core.Single;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.caffeine.CaffeineCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Any single-value type that Spring can adapt carries a Result as a {@code Mono} does. */
class RxJavaTest {

    private static final Result<String, Failure> DOWN = Result.err(Failure.unavailable("down"));
    private static final Result<String, Failure> OK = Result.ok("rate");

    private static App app;

    @EnableCaching
    @RestController
    static class Rates {
        @Cacheable(cacheNames = "rates", key = "1")
        public Single<Result<String, Failure>> cached(Result<String, Failure> loaded) {
            return Single.just(loaded);
        }

        @Risky
        @GetMapping("/rate")
        public Maybe<Result<String, Failure>> converted() {
            return Maybe.error(new TimeoutException());
        }

        @Risky
        public Single<Result<String, Failure>> early() {
            return Single.just(Result.ok(DOWN.orReturn()));
        }

        @Bean
        static CacheManager caches() {
            CaffeineCacheManager caches = new CaffeineCacheManager();
            caches.setAsyncCacheMode(true);
            return caches;
        }
    }

    @BeforeAll
    static void start() {
        app = App.react(Rates.class);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @Test
    void anErrIsNotCachedAndAnOkIs() {
        assertThat(Stream.of(DOWN, OK, DOWN)
                        .map(loaded -> app.bean(Rates.class).cached(loaded).blockingGet()))
                .containsExactly(DOWN, OK, OK);
    }

    @Test
    void anErrorSignalIsConvertedAndAnswered() {
        assertThat(app.bean(Rates.class).converted().blockingGet().unwrapErr().code())
                .isEqualTo("timeout");
        app.get("/rate").isProblem(504, "timeout");
    }

    @Test
    void anEarlyReturnIsTheErr() {
        assertThat(app.bean(Rates.class).early().blockingGet()).isEqualTo(DOWN);
    }
}
