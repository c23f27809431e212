package dev.risky.spring.reactive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.Call;
import dev.risky.ErrException;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Tap;
import dev.risky.annotation.ErrorPath;
import dev.risky.annotation.HappyPath;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.transaction.Transactions;
import io.r2dbc.spi.ConnectionFactory;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.caffeine.CaffeineCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.r2dbc.core.DatabaseClient;
import org.springframework.transaction.ReactiveTransactionManager;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.reactive.TransactionalOperator;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

class MonoTest {
    private static App app;
    private static Service service;
    private static DatabaseClient database;

    record Seen(List<String> all) implements Tap<Object> {
        Seen() {
            this(new CopyOnWriteArrayList<>());
        }

        @Override
        public void accept(Object value, Call call) {
            all.add(call.method().getName() + " " + value);
        }
    }

    @EnableCaching
    static class Service {
        @Risky
        @HappyPath(Seen.class)
        @ErrorPath(Seen.class)
        public Mono<Result<String, Trouble>> run(Callable<Mono<Result<String, Trouble>>> body) throws Exception {
            return body.call();
        }

        @Transactional
        public Mono<Result<String, Trouble>> writing(Mono<Result<String, Trouble>> body) {
            return body;
        }

        @Transactional(readOnly = true)
        public Mono<Result<String, Trouble>> reading(Mono<Result<String, Trouble>> body) {
            return body;
        }

        @Transactional
        public Mono<Void> bystander(Mono<?> body) {
            return body.then();
        }

        @Transactional
        public <T> Mono<T> undeclared(Mono<T> body) {
            return body;
        }

        @Cacheable(cacheNames = "things", key = "#key")
        public Mono<Result<String, Trouble>> cached(String key, Mono<Result<String, Trouble>> body) {
            return body;
        }

        @Cacheable(cacheNames = "things", key = "#key", sync = true)
        public Mono<Result<String, Trouble>> synced(String key, Mono<Result<String, Trouble>> body) {
            return body;
        }

        @Bean
        static Seen seen() {
            return new Seen();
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
        app = App.start(Service.class, App.Metered.class, "test.with=r2dbc");
        service = app.bean(Service.class);
        database = DatabaseClient.create(app.bean(ConnectionFactory.class));
        database.sql("create table line (name varchar(20))").then().block();
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @BeforeEach
    void clear() {
        database.sql("delete from line").then().block();
        app.bean(Seen.class).all().clear();
    }

    private static Mono<Result<String, Trouble>> write(String name, boolean isOk) {
        return database.sql("insert into line values (:name)")
                .bind("name", name)
                .then()
                .thenReturn(Trouble.okIf(isOk, name));
    }

    private static List<String> rows() {
        return database.sql("select name from line")
                .map(row -> row.get(0, String.class))
                .all()
                .collectList()
                .block();
    }

    private static double calls(String outcome) {
        return app.count("risky.calls", "method", "run", "outcome", outcome);
    }

    @Test
    void aSignalAnExceptionAtAssemblyAndAnEarlyReturnGoThroughTheSameRules() throws Exception {
        IOException broken = new IOException("secret");
        assertThat(service.run(() -> Mono.error(broken)).block()).isEqualTo(Result.err(new Trouble.Down(broken)));
        assertThat(service.run(() -> {
                            throw broken;
                        })
                        .block())
                .isEqualTo(Result.err(new Trouble.Down(broken)));
        Failure gone = Failure.notFound("Gone");
        assertThat(service.run(() ->
                                Mono.just(Result.<String, Failure>err(gone)).map(found -> Result.ok(found.orReturn())))
                        .block())
                .isEqualTo(Result.err(new Trouble.Other(gone)));
        assertThatThrownBy(() -> service.run(() -> {
                    throw new ArithmeticException();
                }))
                .as("an exception that no rule takes is thrown at the call")
                .isInstanceOf(ArithmeticException.class);
    }

    @Test
    void theBodyRunsAtTheCallAndEachSubscriptionIsCountedAndTappedOnce() throws Exception {
        AtomicInteger bodies = new AtomicInteger();
        double before = calls("ok");
        Mono<Result<String, Trouble>> call = service.run(() -> {
            bodies.incrementAndGet();
            AtomicInteger runs = new AtomicInteger();
            return Mono.fromSupplier(() -> Result.ok("v" + runs.incrementAndGet()));
        });
        assertThat(bodies).hasValue(1);
        assertThat(calls("ok")).isEqualTo(before);
        assertThat(call.repeat(1).collectList().block()).containsExactly(Result.ok("v1"), Result.ok("v2"));
        assertThat(calls("ok")).isEqualTo(before + 2);
        assertThat(app.bean(Seen.class).all()).containsExactly("run v1", "run v2");
        assertThat(bodies).hasValue(1);
    }

    @Test
    void aCancelReachesTheSourceAndIsCountedOnce() throws Exception {
        AtomicBoolean cancelled = new AtomicBoolean();
        double before = app.count("risky.calls", "method", "run");
        service.run(() -> Mono.<Result<String, Trouble>>never().doOnCancel(() -> cancelled.set(true)))
                .subscribe()
                .dispose();
        assertThat(cancelled).isTrue();
        assertThat(app.count("risky.calls", "method", "run")).isEqualTo(before + 1);
        assertThat(app.bean(Seen.class).all()).isEmpty();
    }

    @Test
    void anEmptyMonoIsWhatNullIs() throws Exception {
        assertThatThrownBy(service.run(Mono::empty)::block).hasMessageContaining("gave null in place of a Result");
        assertThat(service.writing(Mono.empty()).block()).isNull();
    }

    @Test
    void theContextIsKept() throws Exception {
        assertThat(service.run(() -> service.writing(
                                Mono.deferContextual(context -> Mono.just(Result.ok(context.get("user"))))))
                        .contextWrite(context -> context.put("user", "ann"))
                        .block())
                .isEqualTo(Result.ok("ann"));
    }

    @Test
    void findOrCreateWorks() {
        assertThat(service.writing(service.reading(Mono.just(Trouble.okIf(false, "")))
                                .flatMap(found -> found.isOk() ? Mono.just(found) : write("created", true)))
                        .block())
                .isEqualTo(Result.ok("created"));
        assertThat(rows()).containsExactly("created");
    }

    @Test
    void anIgnoredErrOfAWritingParticipantRollsAllBackAndIsNamed() {
        assertThatThrownBy(
                        service.writing(service.writing(write("inner", false)).then(write("outer", true)))::block)
                .isInstanceOf(UnexpectedRollbackException.class)
                .hasMessageContaining("Service.writing(Mono) joined");
        assertThatThrownBy(service.bystander(service.writing(write("inner", false)))::block)
                .isInstanceOf(ErrException.class)
                .hasMessageContaining("Service.writing(Mono) joined");
        assertThat(rows()).isEmpty();
    }

    @Test
    @SuppressWarnings("risky:dropped") // The ignored write is an Ok.
    void anErrRollsBackWhereNoResultIsDeclared() {
        assertThat(service.undeclared(write("err", false)).block()).isEqualTo(Result.err(Trouble.MISSING));
        assertThat(service.undeclared(write("plain", true).thenReturn("plain")).block())
                .isEqualTo("plain");
        assertThat(rows()).containsExactly("plain");
    }

    @Test
    @SuppressWarnings("risky:dropped") // The ignored write is an Ok.
    void anOperatorRollsAnErrBackAndItsTapsWait() throws Exception {
        TransactionalOperator operator = TransactionalOperator.create(app.bean(ReactiveTransactionManager.class));
        Mono<Result<String, Trouble>> tapped = service.run(() -> write("undone", true));
        Mono<Result<String, Trouble>> work = tapped.then(write("err", false));
        Mono<Result<String, Trouble>> result = Transactions.executeReactive(operator, transaction -> work);
        assertThat(result.block()).isEqualTo(Result.err(Trouble.MISSING));
        assertThat(service.run(() -> Transactions.executeReactive(
                                operator,
                                transaction -> write("early", false).map(found -> Result.ok(found.orReturn()))))
                        .block())
                .isEqualTo(Result.err(Trouble.MISSING));
        assertThat(Transactions.executeReactive(operator, transaction -> write("kept", true))
                        .block())
                .isEqualTo(Result.ok("kept"));
        assertThat(rows()).containsExactly("kept");
        assertThat(app.bean(Seen.class).all()).containsExactly("run " + Trouble.MISSING);
    }

    @Test
    void anAsynchronousCacheKeepsOnlyAnOk() {
        for (BiFunction<String, Mono<Result<String, Trouble>>, Mono<Result<String, Trouble>>> method :
                List.<BiFunction<String, Mono<Result<String, Trouble>>, Mono<Result<String, Trouble>>>>of(
                        service::cached, service::synced)) {
            String key = UUID.randomUUID().toString();
            assertThat(method.apply(key, Mono.just(Trouble.okIf(false, ""))).block())
                    .isEqualTo(Result.err(Trouble.MISSING));
            assertThat(method.apply(key, Mono.just(Result.ok("first"))).block()).isEqualTo(Result.ok("first"));
            assertThat(method.apply(key, Mono.just(Result.ok("second"))).block())
                    .isEqualTo(Result.ok("first"));
        }
    }

    static class RiskyStream {
        @Risky
        public Flux<Result<String, Trouble>> all() {
            return Flux.empty();
        }
    }

    static class TransactionalStream {
        @Transactional
        public Flux<Result<String, Trouble>> all() {
            return Flux.empty();
        }
    }

    @EnableCaching
    static class CachedStream {
        @Cacheable("things")
        public Flux<Result<String, Trouble>> all() {
            return Flux.empty();
        }
    }

    @Test
    void aStreamOfResultsIsRefusedWhereItsErrWouldPassForASuccess() {
        assertThat(App.refusal(() ->
                        App.start(RiskyStream.class, TransactionalStream.class, CachedStream.class, "test.with=r2dbc")))
                .contains(
                        "RiskyStream.all()",
                        "a stream has no one outcome",
                        "TransactionalStream.all()",
                        "CachedStream.all()",
                        "Result::unwrap");
    }

    static class StreamInResult {
        @Risky
        @Transactional(readOnly = true)
        public Result<Flux<String>, Failure> all() {
            return Result.ok(Flux.empty());
        }

        @Transactional
        public Result<Mono<String>, Failure> one() {
            return Result.ok(Mono.empty());
        }
    }

    @Test
    void aResultAroundAPublisherIsRefusedUnderAReactiveTransaction() {
        assertThat(App.refusal(() -> App.start(StreamInResult.class, "test.with=r2dbc")))
                .contains("StreamInResult.all()", "StreamInResult.one()", "reactive transaction", "Mono<Result<T, E>>");
    }

    @Test
    void aResultAroundAPublisherRunsUnderABlockingTransaction() {
        try (App blocking = App.start(StreamInResult.class, Blocking.class)) {
            assertThat(blocking.bean(StreamInResult.class).all().isOk()).isTrue();
        }
    }

    static class ReadingStream {
        @Transactional(readOnly = true)
        public Flux<Result<String, Trouble>> all() {
            return Flux.just(Trouble.okIf(false, "none"));
        }
    }

    @Test
    void aStreamUnderAReadOnlyTransactionStarts() {
        try (App reading = App.start(ReadingStream.class, "test.with=r2dbc")) {
            assertThat(reading.bean(ReadingStream.class).all().blockLast().isErr())
                    .isTrue();
        }
    }

    static class Blocking {
        @Bean
        static JdbcTransactionManager transactionManager() {
            return new JdbcTransactionManager(new DriverManagerDataSource("jdbc:h2:mem:blocking;DB_CLOSE_DELAY=-1"));
        }

        @Transactional
        public Mono<Result<String, Trouble>> plain(Runnable write, boolean isOk) {
            write.run();
            return Mono.just(Result.ok(Trouble.okIf(isOk, "").orReturn()));
        }

        @Risky
        @Transactional
        public Mono<Result<String, Trouble>> risky(Runnable write, boolean isOk) {
            write.run();
            return Mono.just(Result.ok(Trouble.okIf(isOk, "").orReturn()));
        }
    }

    @Test
    void anEarlyReturnBeforeTheMonoRollsABlockingTransactionBack() {
        try (App other = App.start(Blocking.class)) {
            Blocking blocking = other.bean(Blocking.class);
            JdbcTemplate jdbc =
                    new JdbcTemplate(other.bean(JdbcTransactionManager.class).getDataSource());
            jdbc.execute("create table line (ok boolean)");
            for (boolean isOk : List.of(false, true)) {
                Runnable write = () -> jdbc.update("insert into line values (?)", isOk);
                assertThat(List.of(
                                blocking.plain(write, isOk).block(),
                                blocking.risky(write, isOk).block()))
                        .allMatch(result -> result.isOk() == isOk);
            }
            assertThat(jdbc.queryForList("select ok from line", Boolean.class)).containsExactly(true, true);
        }
    }

    @Test
    void theOperatorBeanRollsBackAMonosErrAndGivesItToTheCaller() {
        TransactionalOperator operator = app.bean(TransactionalOperator.class);

        assertThat(operator.transactional(write("undone", false)).block().isErr())
                .isTrue();
        assertThat(operator.execute(transaction -> write("undone too", false))
                        .blockLast()
                        .isErr())
                .isTrue();
        assertThat(operator.transactional(write("kept", true)).block().isOk()).isTrue();
        assertThat(operator.transactional(write("plain", false).map(Result::isOk))
                        .block())
                .isFalse();

        assertThat(rows()).containsExactlyInAnyOrder("kept", "plain");
    }

    @Test
    void theOperatorBeanEndsAStreamAtItsFirstErrAndRollsBack() {
        Flux<Result<String, Trouble>> lines =
                Flux.concat(write("first", true), write("bad", false), write("never", true));

        assertThat(app.bean(TransactionalOperator.class)
                        .transactional(lines)
                        .map(Result::isOk)
                        .collectList()
                        .block())
                .containsExactly(true, false);
        assertThat(rows()).isEmpty();
    }
}
