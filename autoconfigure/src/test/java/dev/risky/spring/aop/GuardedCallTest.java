package dev.risky.spring.aop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Parse;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import io.github.resilience4j.circuitbreaker.annotation.CircuitBreaker;
import io.github.resilience4j.ratelimiter.annotation.RateLimiter;
import org.junit.jupiter.api.Test;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;

/** The manual's example of a cache, a breaker and a rate limiter on one method. */
class GuardedCallTest {
    @EnableCaching
    static class Quotes {
        @Risky
        @Cacheable("quotes")
        @CircuitBreaker(name = "quotes")
        @RateLimiter(name = "quotes")
        public Result<Integer, Failure> quote(String sku) {
            return Parse.toInt(sku.substring(2));
        }
    }

    @Test
    void aRefusedPermitIsAFailure() {
        try (App app = App.start(
                Quotes.class,
                "test.with=resilience4j",
                "resilience4j.ratelimiter.instances.quotes.limit-for-period=1",
                "resilience4j.ratelimiter.instances.quotes.limit-refresh-period=1h",
                "resilience4j.ratelimiter.instances.quotes.timeout-duration=0")) {
            assertThat(app.bean(Quotes.class).quote("A-17")).isEqualTo(Result.ok(17));
            assertThat(app.bean(Quotes.class).quote("B-02").unwrapErr().code()).isEqualTo("rate-limited");
        }
    }
}
