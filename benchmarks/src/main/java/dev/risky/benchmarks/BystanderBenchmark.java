package dev.risky.benchmarks;

import dev.risky.Result;
import dev.risky.annotation.Risky;
import java.util.stream.Collectors;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;

/** Methods that cannot return a Result, on a bean that has one that does; with Risky's auto-configuration and without. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class BystanderBenchmark {

    static class Mixed {
        @Risky
        @Transactional
        public Result<String, StockError> unrelated() {
            return Result.ok("item");
        }

        @Transactional
        public String transactional(String id) {
            return id;
        }

        @Cacheable("items")
        public String cached(String id) {
            return id;
        }
    }

    @EnableCaching
    @EnableTransactionManagement
    static class Advice {
        @Bean
        JdbcTransactionManager transactionManager() {
            return new JdbcTransactionManager(new SingleConnectionDataSource("jdbc:h2:mem:", true));
        }

        @Bean
        ConcurrentMapCacheManager cacheManager() {
            return new ConcurrentMapCacheManager();
        }
    }

    @Param({"true", "false"})
    public boolean withRisky;

    private ConfigurableApplicationContext context;
    private Mixed bean;

    @Setup
    public void start() {
        System.setProperty(
                "spring.autoconfigure.exclude",
                ImportCandidates.load(AutoConfiguration.class, null).getCandidates().stream()
                        .filter(name -> !withRisky && name.startsWith("dev.risky"))
                        .collect(Collectors.joining(",")));
        context = Apps.start(WebApplicationType.NONE, Mixed.class, Advice.class);
        bean = context.getBean(Mixed.class);
    }

    @TearDown
    public void stop() {
        context.close();
    }

    @Benchmark
    public Object transactional() {
        return bean.transactional("7");
    }

    @Benchmark
    public Object cached() {
        return bean.cached("7");
    }
}
