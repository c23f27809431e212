package dev.risky.spring.oracle;

import dev.risky.Call;
import dev.risky.Result;
import dev.risky.Tap;
import dev.risky.spring.App;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import java.lang.reflect.Method;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.cache.concurrent.ConcurrentMapCache;
import org.springframework.cache.support.SimpleCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Primary;
import org.springframework.context.event.EventListener;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.util.ClassUtils;

/** A running application for one side of the comparison. The twin's has none of Risky's auto-configuration. */
public final class World implements AutoCloseable {

    static final String BROKEN_CACHE = "the cache is down";

    final SetUp setUp;
    final App app;
    final Database first;
    final Database second;
    final Cache cache;
    final EntityManager entities;

    private final Program program;
    private final boolean twin;

    World(Program program, SetUp setUp, boolean twin) {
        this.program = program;
        this.setUp = setUp;
        this.twin = twin;
        boolean jpa = setUp.access() != SetUp.Access.JDBC;
        Stream<Object> parts = Stream.of(
                jpa ? "test.with=database" : "test.with=",
                "spring.aop.proxy-target-class=" + setUp.cglib(),
                twin ? App.WITHOUT_RISKY : "spring.autoconfigure.exclude=",
                "spring.jpa.hibernate.ddl-auto=none",
                setUp.order().configuration,
                Common.class,
                jpa ? Jpa.class : Jdbc.class,
                Happy.class,
                Sad.class,
                Listener.class,
                Joiner.class);
        Stream<Class<?>> beans = program.methods().stream()
                .<Class<?>>map(method -> program.beanOf(method, twin))
                .distinct();
        ClassLoader usual = ClassUtils.overrideThreadContextClassLoader(program.loader());
        try {
            app = App.start(Stream.concat(parts, beans).toArray());
        } finally {
            ClassUtils.overrideThreadContextClassLoader(usual);
        }
        first = app.context.getBean("firstData", Database.class);
        second = app.context.getBean("secondData", Database.class);
        cache = app.bean(CacheManager.class).getCache("things");
        entities =
                jpa ? SharedEntityManagerCreator.createSharedEntityManager(app.bean(EntityManagerFactory.class)) : null;
    }

    Object call(Node node, Callable<Object> body) throws Throwable {
        Class<?> api = program.beanOf(node.method(), twin).getInterfaces()[0];
        Method method = api.getMethod(node.method().name(), String.class, Callable.class);
        return AopUtils.invokeJoinpointUsingReflection(app.bean(api), method, new Object[] {node.id(), body});
    }

    Database databaseOf(Declaration method) {
        return method.secondManager() ? second : first;
    }

    @Override
    public void close() {
        app.close();
    }

    @Entity(name = "line")
    static class Line {
        @Id
        String name;
    }

    /** Each tap writes to both databases, in whatever transaction it finds itself: so a row shows that its writes last. */
    abstract static class Writing<T> implements Tap<T> {
        @Autowired
        PlatformTransactionManager firstManager;

        @Autowired
        Database first;

        @Autowired
        @Qualifier("second")
        JdbcTransactionManager secondManager;

        void write(String row) {
            new TransactionTemplate(firstManager).executeWithoutResult(status -> first.write(row));
            new TransactionTemplate(secondManager)
                    .executeWithoutResult(status -> ((Database) secondManager.getDataSource()).write(row));
        }
    }

    public static class Happy extends Writing<String> {
        @Override
        public void accept(String value, Call call) {
            write(Run.tapRow(call.arguments().get(0), "ok " + value));
        }
    }

    public static class Sad extends Writing<Object> {
        @Override
        public void accept(Object error, Call call) {
            write(Run.tapRow(call.arguments().get(0), "Err " + Thrown.label(error)));
        }
    }

    record Event(Result<String, Object> outcome) {}

    static class Listener {
        @EventListener
        Result<String, Object> on(Event event) {
            return event.outcome();
        }
    }

    /** What a {@code beforeCommit} callback calls. */
    static class Joiner {
        @Transactional
        public Result<String, Oops> first(Callable<Result<String, Oops>> body) throws Exception {
            return body.call();
        }

        @Transactional("second")
        public Result<String, Oops> second(Callable<Result<String, Oops>> body) throws Exception {
            return body.call();
        }
    }

    static class Common {
        @Bean
        @Primary
        Database firstData() {
            return new Database();
        }

        @Bean(defaultCandidate = false)
        Database secondData() {
            return new Database();
        }

        @Bean(defaultCandidate = false)
        JdbcTransactionManager second(@Qualifier("secondData") DataSource database) {
            return new JdbcTransactionManager(database);
        }

        @Bean
        CacheManager caches() {
            SimpleCacheManager caches = new SimpleCacheManager();
            caches.setCaches(List.of(new ConcurrentMapCache("things"), new ConcurrentMapCache("broken") {
                @Override
                public void evict(Object key) {
                    throw new Thrown.Other(BROKEN_CACHE);
                }
            }));
            return caches;
        }
    }

    static class Jdbc {
        @Bean
        JdbcTransactionManager transactionManager(DataSource database) {
            return new JdbcTransactionManager(database);
        }
    }

    static class Jpa {
        @Bean
        PersistenceManagedTypes types() {
            return PersistenceManagedTypes.of(Line.class.getName());
        }

        @Bean
        JpaTransactionManager transactionManager(EntityManagerFactory entities) {
            return new JpaTransactionManager(entities);
        }
    }
}
