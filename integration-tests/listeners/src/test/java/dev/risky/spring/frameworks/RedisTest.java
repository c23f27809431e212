package dev.risky.spring.frameworks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Problem;
import dev.risky.spring.App;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.data.redis.cache.RedisCacheConfiguration;
import org.springframework.data.redis.cache.RedisCacheManager;
import org.springframework.data.redis.connection.RedisConnectionFactory;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.data.redis.serializer.RedisSerializationContext;

class RedisTest {

    private static final Path SERVER = Path.of("/usr/bin/redis-server");

    public record Item(String name) {}

    public sealed interface Trouble {
        @Problem(status = 409)
        record OutOfStock(String sku, List<Item> instead, IOException cause) implements Trouble {}

        enum Closed implements Trouble {
            FOR_GOOD
        }
    }

    private static List<Result<Item, ?>> lines(IOException cause) {
        return new ArrayList<>(List.of(
                Result.ok(new Item("pen")),
                Result.err(Failure.notFound("No such item")),
                Result.err(new Trouble.OutOfStock("A-17", new ArrayList<>(List.of(new Item("pencil"))), cause)),
                Result.err(Trouble.Closed.FOR_GOOD),
                Result.err(List.of(Trouble.Closed.FOR_GOOD))));
    }

    @EnableCaching
    static class Caching {
        @Bean
        LettuceConnectionFactory connections(Environment environment) {
            return new LettuceConnectionFactory(
                    "127.0.0.1", environment.getRequiredProperty("test.redis", Integer.class));
        }

        @Bean
        RedisCacheManager caches(RedisConnectionFactory connections, BeanFactory beans) {
            return RedisCacheManager.builder(connections)
                    .cacheDefaults(RedisCacheConfiguration.defaultCacheConfig()
                            .serializeValuesWith(RedisSerializationContext.SerializationPair.fromSerializer(
                                    RedisJson.serializer(beans))))
                    .build();
        }
    }

    static class Shelf {
        @Cacheable(cacheNames = "lines", key = "'all'")
        public List<Result<Item, ?>> load(AtomicInteger loads) {
            loads.incrementAndGet();
            return lines(new IOException("secret"));
        }
    }

    @Test
    void aCachedListOfResultsReadsBackAsWhatItWas(@TempDir Path folder) throws IOException {
        Programs.assumeInstalled(SERVER);
        int port = Ports.free();
        Process redis = new ProcessBuilder(
                        SERVER.toString(), "--bind", "127.0.0.1", "--port", String.valueOf(port), "--save", "")
                .directory(folder.toFile())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        try (App app = App.start(Caching.class, Shelf.class, "test.redis=" + port)) {
            Ports.awaitListener(port);
            app.bean(Shelf.class).load(new AtomicInteger());

            // A write to the cache may end after the call that made it.
            await().atMost(Traffic.PATIENCE).untilAsserted(() -> {
                AtomicInteger loads = new AtomicInteger();
                assertThat(app.bean(Shelf.class).load(loads)).isEqualTo(lines(null));
                assertThat(loads).hasValue(0);
            });
        } finally {
            redis.destroyForcibly().onExit().join();
        }
    }
}
