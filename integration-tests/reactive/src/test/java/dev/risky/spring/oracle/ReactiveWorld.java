package dev.risky.spring.oracle;

import dev.risky.Call;
import dev.risky.Result;
import dev.risky.Tap;
import dev.risky.spring.App;
import io.r2dbc.spi.ConnectionFactory;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.Stream;
import org.springframework.aop.support.AopUtils;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.r2dbc.connection.R2dbcTransactionManager;
import org.springframework.r2dbc.core.DatabaseClient;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.util.ClassUtils;
import reactor.core.publisher.Mono;

/** A running application on R2DBC, for one side of the comparison. The twin's has none of Risky's auto-configuration. */
public final class ReactiveWorld implements AutoCloseable {
    final App app;
    final Cache cache;
    final Set<String> taps;
    final boolean isPostgres;
    private final DatabaseClient database;
    private final Program program;
    private final boolean twin;

    ReactiveWorld(Program program, String url, boolean twin) {
        this.program = program;
        this.twin = twin;
        this.isPostgres = url.contains("postgres");
        Stream<Object> parts = Stream.of(
                "test.with=r2dbc",
                "spring.r2dbc.url=" + url,
                twin ? App.WITHOUT_RISKY : "spring.autoconfigure.exclude=",
                "logging.level.dev.risky=off",
                "logging.level.org.springframework.transaction=off",
                "logging.level.io.r2dbc=off",
                Beans.class,
                Happy.class,
                Sad.class,
                Joiner.class);
        ClassLoader usual = ClassUtils.overrideThreadContextClassLoader(program.loader());
        try {
            app = App.start(Stream.concat(
                            parts,
                            program.methods().stream()
                                    .map(method -> program.beanOf(method, twin))
                                    .distinct())
                    .toArray());
        } finally {
            ClassUtils.overrideThreadContextClassLoader(usual);
        }
        cache = app.bean(CacheManager.class).getCache("things");
        taps = app.bean(Beans.class).taps;
        database = DatabaseClient.create(app.bean(ConnectionFactory.class));
        sql("create table if not exists line (name varchar(255) primary key, needs varchar(255)"
                        + (isPostgres ? " references line deferrable initially deferred)" : ")"))
                .block();
    }

    Mono<Void> sql(String statement) {
        return database.sql(statement).then();
    }

    Mono<Void> write(String name) {
        return database.sql("insert into line (name) values (:name)")
                .bind("name", name)
                .then();
    }

    Mono<List<String>> rows() {
        return database.sql("select name from line order by name")
                .map(row -> row.get(0, String.class))
                .all()
                .collectList();
    }

    Mono<?> call(Node node, Callable<Mono<?>> body) {
        Class<?> api = program.beanOf(node.method(), twin).getInterfaces()[0];
        Method method = ClassUtils.getMethod(api, node.method().name(), String.class, Callable.class);
        return Mono.defer(() -> {
            try {
                return (Mono<?>)
                        AopUtils.invokeJoinpointUsingReflection(app.bean(api), method, new Object[] {node.id(), body});
            } catch (Throwable atAssembly) {
                return Mono.error(atAssembly);
            }
        });
    }

    @Override
    public void close() {
        app.close();
    }

    public record Happy(Beans beans) implements Tap<String> {
        @Override
        public void accept(String value, Call call) {
            beans.taps.add(call.arguments().get(0) + ": ok " + value);
        }
    }

    public record Sad(Beans beans) implements Tap<Oops> {
        @Override
        public void accept(Oops error, Call call) {
            beans.taps.add(call.arguments().get(0) + ": Err " + Thrown.label(error));
        }
    }

    /** What a {@code beforeCommit} callback calls. */
    static class Joiner {
        @Transactional
        public Mono<Result<String, Oops>> join(Mono<Result<String, Oops>> body) {
            return body;
        }
    }

    @EnableCaching
    public static class Beans {
        final Set<String> taps = new ConcurrentSkipListSet<>();

        @Bean
        CacheManager caches() {
            return new ConcurrentMapCacheManager("things");
        }

        /** Every call writes a row to show what becomes of it, so the database must not hear of {@code readOnly}. */
        @Bean
        R2dbcTransactionManager transactionManager(ConnectionFactory connections) {
            return new R2dbcTransactionManager(connections) {
                private static final long serialVersionUID = 1L;

                @Override
                protected io.r2dbc.spi.TransactionDefinition createTransactionDefinition(
                        TransactionDefinition definition) {
                    return super.createTransactionDefinition(TransactionDefinition.withDefaults());
                }
            };
        }
    }
}
