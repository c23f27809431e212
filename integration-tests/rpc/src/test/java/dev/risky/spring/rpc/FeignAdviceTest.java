package dev.risky.spring.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.client.OddServer;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.circuitbreaker.CircuitBreakerRegistry;
import java.io.IOException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.cloud.openfeign.CircuitBreakerNameResolver;
import org.springframework.cloud.openfeign.EnableFeignClients;
import org.springframework.cloud.openfeign.FallbackFactory;
import org.springframework.cloud.openfeign.FeignClient;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;

/** Spring Cloud's circuit breaker and cache run inside a Feign client, and must see an Err as a failure. */
class FeignAdviceTest {

    @FeignClient(name = "prices", url = "${peer}")
    interface Prices {
        @GetMapping("/")
        Result<String, Failure> guarded();

        @Cacheable("prices")
        @GetMapping("/")
        Result<String, Failure> cached();
    }

    @FeignClient(name = "stock", url = "${peer}", fallbackFactory = StockFallbacks.class)
    interface Stock {
        @Cacheable("stock")
        @GetMapping("/")
        Result<String, Failure> level();
    }

    static class StockFallbacks implements FallbackFactory<Stock> {
        @Override
        public Stock create(Throwable cause) {
            return () -> Result.err(Failure.conflict(cause.getClass().getSimpleName()));
        }
    }

    @EnableCaching
    @EnableFeignClients(clients = {Prices.class, Stock.class})
    static class Clients {
        @Bean
        CacheManager caches() {
            return new ConcurrentMapCacheManager();
        }

        @Bean
        CircuitBreakerNameResolver breakerNames() {
            return (client, target, method) -> method.getName();
        }
    }

    private static OddServer server;
    private static App app;

    @BeforeAll
    static void start() throws IOException {
        server = new OddServer();
        app = App.start(
                Clients.class,
                StockFallbacks.class,
                "test.with=cloud,resilience4j",
                "spring.cloud.openfeign.httpclient.hc5.enabled=false",
                "peer=" + server.address(),
                "spring.cloud.openfeign.circuitbreaker.enabled=true",
                "resilience4j.timelimiter.configs.default.timeout-duration=1m");
    }

    @AfterAll
    static void stop() throws IOException {
        app.close();
        server.close();
    }

    @Test
    void theBreakerCountsEachErrAndThenOpens() {
        Prices prices = app.bean(Prices.class);
        server.answers(500, "{\"code\":\"no-price\"}");
        assertThat(prices.guarded().unwrapErr().code()).isEqualTo("no-price");
        server.plays(client -> {});
        assertThat(prices.guarded().unwrapErr().code()).isEqualTo("unavailable");
        CircuitBreaker breaker =
                app.bean(CircuitBreakerRegistry.class).find("guarded").orElseThrow();
        assertThat(breaker.getMetrics().getNumberOfFailedCalls()).isEqualTo(2);
        breaker.transitionToOpenState();
        server.answers(200, "7");
        assertThat(prices.guarded().unwrapErr().code()).isEqualTo("unavailable");
    }

    @Test
    void onlyAnOkIsCached() {
        Prices prices = app.bean(Prices.class);
        server.answers(404, "");
        assertThat(prices.cached().isErr()).isTrue();
        server.answers(200, "7");
        assertThat(prices.cached()).isEqualTo(Result.ok("7"));
        server.answers(200, "8");
        assertThat(prices.cached()).isEqualTo(Result.ok("7"));
    }

    @Test
    void aFallbackGetsFeignsExceptionAndItsErrIsNotCached() {
        Stock stock = app.bean(Stock.class);
        server.answers(500, "");
        assertThat(stock.level()).isEqualTo(Result.err(Failure.conflict("InternalServerError")));
        server.answers(200, "7");
        assertThat(stock.level()).isEqualTo(Result.ok("7"));
    }
}
