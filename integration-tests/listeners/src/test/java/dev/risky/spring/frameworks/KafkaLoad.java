package dev.risky.spring.frameworks;

import static org.awaitility.Awaitility.await;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2.tools.Server;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.listener.DefaultErrorHandler;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.util.backoff.FixedBackOff;

/**
 * Sends a mix of Oks, passing faults and refusals, and kills the consumer's process midway. Each message must end as a
 * committed row or as a dead letter. Takes the number of messages.
 */
public final class KafkaLoad {

    private static final String TOPIC = "load";
    private static final Duration LIMIT = Duration.ofMinutes(10);

    private KafkaLoad() {}

    private static boolean isRefused(int message) {
        return message % 20 == 7;
    }

    /** Runs in a process of its own. Delivery is at least once, so its write can be repeated. */
    public static class Worker {
        private final Set<Integer> failedOnce = ConcurrentHashMap.newKeySet();

        @Autowired
        JdbcTemplate rows;

        @Risky
        @Transactional
        @KafkaListener(id = TOPIC, topics = TOPIC)
        public Result<Void, Failure> work(int message) {
            rows.update("merge into work key (id) values (?)", message);
            if (isRefused(message)) {
                return Result.err(Failure.invalid("Refused"));
            }
            if (message % 25 == 3 && failedOnce.add(message)) {
                if (message % 2 == 0) {
                    throw new IllegalStateException("Passing");
                }
                return Result.err(Failure.unavailable("Passing"));
            }
            return Result.ok();
        }

        @Bean
        static DefaultErrorHandler errorHandler(KafkaTemplate<?, ?> kafka) {
            DefaultErrorHandler handler = new DefaultErrorHandler(KafkaTest.recoverer(kafka), new FixedBackOff(0, 2));
            handler.setSeekAfterError(false);
            return handler;
        }

        public static void main(String[] properties) {
            App.start(Stream.concat(Stream.of(Worker.class), Stream.of(properties))
                    .toArray());
        }
    }

    static class DeadLetters {
        final Set<Integer> messages = ConcurrentHashMap.newKeySet();

        @KafkaListener(id = "dead", topics = "dead")
        void dead(int message) {
            messages.add(message);
        }
    }

    public static void main(String[] arguments) {
        Result<Void, Exception> outcome = Result.attempt(() -> run(Integer.parseInt(arguments[0])));
        outcome.tapErr(failure -> System.out.println("FAILED: " + failure));
        System.exit(outcome.isOk() ? 0 : 1);
    }

    @SuppressWarnings("unchecked")
    private static Void run(int messages) throws Exception {
        System.setProperty("h2.bindAddress", "127.0.0.1");
        Server database = Server.createTcpServer("-tcpPort", "0", "-tcpDaemon").start();
        JdbcTemplate rows =
                new JdbcTemplate(new DriverManagerDataSource("jdbc:h2:mem:load;DB_CLOSE_DELAY=-1", "sa", ""));
        rows.execute("create table work (id int primary key)");
        Supplier<Integer> committed = () -> rows.queryForObject("select count(*) from work", Integer.class);
        try (App app = App.start(KafkaBroker.with(DeadLetters.class, "test.with=kafka", "logging.level.root=warn"))) {
            KafkaTemplate<String, String> kafka = app.bean(KafkaTemplate.class);
            Set<Integer> dead = app.bean(DeadLetters.class).messages;
            IntStream.range(0, messages)
                    .mapToObj(message -> kafka.send(TOPIC, String.valueOf(message)))
                    .toList()
                    .forEach(CompletableFuture::join);

            workUntil(database, () -> committed.get() >= messages / 2);
            int atTheKill = committed.get() + dead.size();
            workUntil(database, () -> committed.get() + dead.size() >= messages);

            Map<Boolean, Set<Integer>> expected = IntStream.range(0, messages)
                    .boxed()
                    .collect(Collectors.partitioningBy(KafkaLoad::isRefused, Collectors.toSet()));
            Set<Integer> work = Set.copyOf(rows.queryForList("select id from work", Integer.class));
            System.out.printf(
                    "%,d messages, killed after %,d: %,d committed, %,d dead letters%n",
                    messages, atTheKill, work.size(), dead.size());
            if (atTheKill >= messages || !work.equals(expected.get(false)) || !dead.equals(expected.get(true))) {
                throw new IllegalStateException("The kill came too late, or a message did not end as it should.");
            }
            return null;
        }
    }

    private static void workUntil(Server database, Callable<Boolean> done) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Worker.class.getName()));
        Stream.of(KafkaBroker.with(
                        "test.with=kafka,database",
                        "logging.level.root=off",
                        "risky.listener.retry=faults",
                        "spring.datasource.username=sa",
                        "spring.datasource.url=jdbc:h2:tcp://127.0.0.1:" + database.getPort() + "/mem:load",
                        // The second process then takes the first one's place at once.
                        "spring.kafka.consumer.properties.group.instance.id=worker"))
                .forEach(property -> command.add((String) property));
        Process worker = new ProcessBuilder(command).inheritIO().start();
        try {
            await().atMost(LIMIT)
                    .pollInterval(Duration.ofMillis(10))
                    .failFast(() -> !worker.isAlive())
                    .until(done);
        } finally {
            worker.destroyForcibly().onExit().join();
        }
    }
}
