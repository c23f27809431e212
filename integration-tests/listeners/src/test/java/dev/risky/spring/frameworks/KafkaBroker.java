package dev.risky.spring.frameworks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.risky.Result;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.tools.StorageTool;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.springframework.boot.logging.LogLevel;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.support.PropertiesLoaderUtils;
import org.springframework.util.FileSystemUtils;

/** One broker in KRaft mode for all tests, inside this JVM. The test kit's own listens on every interface since Kafka 4. */
final class KafkaBroker {

    static final String ADDRESS = Result.attempt(KafkaBroker::start).expect("Kafka starts");

    private static final String SETTINGS = """
            process.roles=broker,controller
            node.id=1
            listeners=PLAINTEXT://%1$s,CONTROLLER://%2$s
            advertised.listeners=PLAINTEXT://%1$s
            controller.listener.names=CONTROLLER
            controller.quorum.voters=1@%2$s
            log.dirs=%3$s
            log.cleaner.enable=false
            offsets.topic.num.partitions=1
            offsets.topic.replication.factor=1
            transaction.state.log.num.partitions=1
            transaction.state.log.replication.factor=1
            transaction.state.log.min.isr=1
            group.initial.rebalance.delay.ms=0
            """;

    private KafkaBroker() {}

    private static String start() throws IOException {
        // Until an application starts, nothing else has set a level.
        LoggingSystem.get(KafkaBroker.class.getClassLoader())
                .setLogLevel(LoggingSystem.ROOT_LOGGER_NAME, LogLevel.WARN);
        String address = "127.0.0.1:" + Ports.free();
        Path folder = Files.createTempDirectory("risky-kafka");
        Path file = Files.writeString(
                folder.resolve("server.properties"),
                SETTINGS.formatted(address, "127.0.0.1:" + Ports.free(), folder.resolve("log")));
        StorageTool.execute(
                new String[] {"format", "--cluster-id=" + Uuid.randomUuid(), "--config=" + file},
                new PrintStream(OutputStream.nullOutputStream(), false, UTF_8));
        KafkaRaftServer server = new KafkaRaftServer(
                KafkaConfig.fromProps(PropertiesLoaderUtils.loadProperties(new FileSystemResource(file))), Time.SYSTEM);
        server.startup();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            server.shutdown();
            FileSystemUtils.deleteRecursively(folder.toFile());
        }));
        return address;
    }

    static Object[] with(Object... classesAndProperties) {
        return Stream.concat(
                        Stream.of(classesAndProperties),
                        Stream.of(
                                "spring.kafka.bootstrap-servers=" + ADDRESS,
                                "spring.kafka.consumer.auto-offset-reset=earliest",
                                "spring.kafka.consumer.fetch-max-wait=100ms",
                                "spring.kafka.listener.poll-timeout=200ms",
                                "spring.kafka.consumer.isolation-level=read_committed",
                                "logging.level.kafka=off",
                                "logging.level.state.change.logger=off",
                                "logging.level.org.apache.kafka=off"))
                .toArray();
    }
}
