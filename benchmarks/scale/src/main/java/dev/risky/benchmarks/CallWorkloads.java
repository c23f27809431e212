package dev.risky.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.risky.Call;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Tap;
import dev.risky.annotation.ErrorPath;
import dev.risky.annotation.HappyPath;
import dev.risky.annotation.Risky;
import dev.risky.benchmarks.Growth.Work;
import dev.risky.benchmarks.Growth.Workload;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Primary;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseBuilder;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseType;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.support.TransactionTemplate;

/** Makes many calls in one blocking transaction. */
@EnableCaching
@EnableTransactionManagement
@Import({CallWorkloads.Rows.class, CallWorkloads.Note.class})
class CallWorkloads {

    private static final Result<Integer, Failure> NO = Result.err(Failure.conflict("Taken"));

    record Imported(int row) {}

    static class Note implements Tap<Object> {
        @Override
        public void accept(Object outcome, Call call) {}

        /** Each event adds a synchronization to the transaction, which Risky must not search for each call. */
        @TransactionalEventListener
        void on(Imported event) {}
    }

    static class Rows {
        @HappyPath(Note.class)
        public Result<Integer, Failure> tapped(int row) {
            return Result.ok(row);
        }

        @Risky
        @ErrorPath(Note.class)
        public Result<Integer, Failure> withErrorPath(int row) {
            return Result.ok(row);
        }

        @Risky
        public Result<Integer, Failure> untapped(int row) {
            return Result.ok(row);
        }

        public int plain(int row) {
            return row;
        }

        @Cacheable("rows")
        public Result<Integer, Failure> cached(int row) {
            return Result.ok(row);
        }

        @Cacheable("rows")
        public Integer cachedTwin(int row) {
            return row;
        }

        @Transactional
        public Result<Integer, Failure> refused(int row) {
            return NO;
        }

        @Transactional
        public int refusedTwin(int row) {
            TransactionAspectSupport.currentTransactionStatus().setRollbackOnly();
            return row;
        }
    }

    private final ApplicationContext context;

    CallWorkloads(ApplicationContext context) {
        this.context = context;
    }

    @Bean
    @Primary
    static JdbcTransactionManager transactionManager() {
        return new JdbcTransactionManager(
                new EmbeddedDatabaseBuilder().setType(EmbeddedDatabaseType.H2).build());
    }

    @Bean
    static CacheManager cacheManager() {
        return new ConcurrentMapCacheManager();
    }

    List<Workload> all() {
        Rows rows = context.getBean(Rows.class);
        return List.of(
                new Workload("Taps", 1000, withEvents(rows::tapped), withEvents(rows::plain), false),
                new Workload("Cache misses", 1000, withEvents(rows::cached), withEvents(rows::cachedTwin), false),
                new Workload("Joined Errs", 1000, withEvents(rows::refused), withEvents(rows::refusedTwin), false),
                new Workload(
                        "Oks with only an @ErrorPath",
                        100_000,
                        calls(rows::withErrorPath),
                        calls(rows::untapped),
                        true));
    }

    private Work withEvents(IntFunction<?> call) {
        return calls(row -> {
            context.publishEvent(new Imported(row));
            return call.apply(row);
        });
    }

    private Work calls(IntFunction<?> call) {
        return (size, probe) -> new TransactionTemplate(context.getBean(JdbcTransactionManager.class))
                .executeWithoutResult(status -> {
                    requireNonNull(context.getBean(CacheManager.class).getCache("rows"))
                            .clear();
                    probe.start();
                    IntStream.range(0, size).mapToObj(call).forEach(Objects::requireNonNull);
                    probe.stop();
                    status.setRollbackOnly();
                });
    }
}
