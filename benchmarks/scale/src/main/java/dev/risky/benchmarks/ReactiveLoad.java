package dev.risky.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.risky.Call;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Tap;
import dev.risky.annotation.HappyPath;
import dev.risky.annotation.Risky;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.r2dbc.spi.ConnectionFactories;
import io.r2dbc.spi.ConnectionFactory;
import java.io.IOException;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.r2dbc.connection.R2dbcTransactionManager;
import org.springframework.r2dbc.core.DatabaseClient;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.reactive.TransactionSynchronization;
import org.springframework.transaction.reactive.TransactionSynchronizationManager;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

/**
 * Sends orders to WebFlux and R2DBC on loopback, and hangs up at random moments. It fails unless rows, taps and counters
 * balance afterwards.
 */
public final class ReactiveLoad {

    private static final int CLIENTS = 16;
    private static final LongAdder CALLS = new LongAdder();
    private static final LongAdder COMMITS = new LongAdder();
    private static final LongAdder RECEIPTS = new LongAdder();
    private static final LongAdder ANSWERED = new LongAdder();

    @EnableTransactionManagement
    static class Database {
        /**
         * There is no pool. A pool may start the work on another thread, and then a statement can run after Spring has
         * rolled back for a cancel, with or without Risky.
         */
        private final ConnectionFactory connections = ConnectionFactories.get("r2dbc:h2:mem:///load?DB_CLOSE_DELAY=-1");

        @Bean
        R2dbcTransactionManager transactionManager() {
            return new R2dbcTransactionManager(connections);
        }

        @Bean
        DatabaseClient database() {
            return DatabaseClient.create(connections);
        }
    }

    static class Receipt implements Tap<Integer> {
        @Override
        public void accept(Integer order, Call call) {
            RECEIPTS.increment();
        }
    }

    /** Makes a commit take a moment, as one over a network does, so that some hang-ups fall into it. */
    static class SlowCommit implements TransactionSynchronization {
        @Override
        public Mono<Void> beforeCommit(boolean readOnly) {
            return Mono.delay(Duration.ofMillis(3)).then();
        }

        @Override
        public Mono<Void> afterCommit() {
            return Mono.fromRunnable(COMMITS::increment);
        }
    }

    static class Orders {
        private final DatabaseClient database;

        Orders(DatabaseClient database) {
            this.database = database;
        }

        @Risky
        @Transactional
        @HappyPath(Receipt.class)
        public Mono<Result<Integer, Failure>> place(int number) {
            return database.sql("insert into orders values (:number)")
                    .bind("number", number)
                    .then()
                    .then(TransactionSynchronizationManager.forCurrentTransaction())
                    .doOnNext(transaction -> transaction.registerSynchronization(new SlowCommit()))
                    .then(Mono.delay(Duration.ofMillis(2)))
                    .thenReturn(number % 5 == 0 ? Result.err(Failure.conflict("Sold out")) : Result.ok(number));
        }
    }

    @RestController
    record OrderController(Orders orders) {
        @PostMapping("/orders/{number}")
        Mono<Result<Integer, Failure>> place(@PathVariable int number) {
            return orders.place(number).doFirst(CALLS::increment);
        }
    }

    private ReactiveLoad() {}

    public static void main(String[] arguments) throws Exception {
        Findings findings = new Findings();
        try (ConfigurableApplicationContext app = Apps.start(
                WebApplicationType.REACTIVE,
                NettyReactiveWebServerFactory.class,
                Database.class,
                Receipt.class,
                Orders.class,
                OrderController.class)) {
            DatabaseClient database = app.getBean(DatabaseClient.class);
            database.sql("create table orders (number int)").then().block();
            send(
                    app.getEnvironment().getRequiredProperty("local.server.port", Integer.class),
                    Integer.parseInt(arguments[0]));
            // The commits of the last clients that hung up may still be under way.
            Thread.sleep(2000);
            check(findings, database, app.getBean(MeterRegistry.class));
        }
        findings.exit();
    }

    private static void send(int port, int total) throws InterruptedException, ExecutionException {
        ExecutorService clients = Executors.newFixedThreadPool(CLIENTS);
        try {
            for (Future<Integer> sent : clients.invokeAll(IntStream.range(0, total)
                    .<Callable<Integer>>mapToObj(number -> () -> order(port, number))
                    .toList())) {
                sent.get();
            }
        } finally {
            clients.shutdownNow();
        }
    }

    /** Seeded by its number, so each run hangs up after the same waits. */
    private static int order(int port, int number) throws IOException {
        SplittableRandom random = new SplittableRandom(number);
        try (Connection connection = new Connection(port)) {
            if (random.nextInt(4) > 0) {
                connection.postAndHangUpAfter("/orders/" + number, Duration.ofNanos(random.nextLong(12_000_000)));
            } else if (connection.post("/orders/" + number, "").status() == 200) {
                ANSWERED.increment();
            }
        }
        return number;
    }

    private static void check(Findings findings, DatabaseClient database, MeterRegistry meters) {
        long rows = count(database, "orders");
        System.out.printf(
                "Oks that were read: %,d; calls that a hang-up ended: %,d%n",
                ANSWERED.sum(), calls(meters, "outcome", "thrown"));
        findings.equal("commits, and rows", COMMITS.sum(), rows);
        findings.equal("receipts, and rows", RECEIPTS.sum(), rows);
        findings.equal("Oks counted, and rows", calls(meters, "outcome", "ok"), rows);
        findings.equal("calls counted, and calls made", calls(meters), CALLS.sum());
        findings.equal("rows of an Err", count(database, "orders where mod(number, 5) = 0"), 0);
        findings.within("rows of clients that hung up", rows - ANSWERED.sum(), 1, CALLS.sum());
    }

    private static long count(DatabaseClient database, String from) {
        return requireNonNull(database.sql("select count(*) from " + from)
                .mapValue(Long.class)
                .one()
                .block());
    }

    private static long calls(MeterRegistry meters, String... tags) {
        return Math.round(meters.find("risky.calls").tags(tags).counters().stream()
                .mapToDouble(Counter::count)
                .sum());
    }
}
