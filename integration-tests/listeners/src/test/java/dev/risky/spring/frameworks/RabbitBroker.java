package dev.risky.spring.frameworks;

import dev.risky.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;

/** Debian's RabbitMQ, with a folder, ports and a name daemon of its own, all on loopback. */
final class RabbitBroker {

    static final Path SERVER = Path.of("/usr/lib/rabbitmq/bin/rabbitmq-server");

    private static RabbitBroker running;

    private final int port = Ports.free();
    private final List<Process> processes = new ArrayList<>();

    /** Starts the one broker of this JVM if need be. The test is skipped where RabbitMQ is not installed. */
    static synchronized int port() {
        Programs.assumeInstalled(SERVER);
        if (running == null) {
            Path folder = Result.attempt(() -> Files.createTempDirectory("risky-rabbit"))
                    .unwrap();
            running = Result.attempt(() -> new RabbitBroker(folder)).expect("RabbitMQ starts");
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                running.stop();
                FileSystemUtils.deleteRecursively(folder.toFile());
            }));
            Ports.awaitListener(running.port);
        }
        return running.port;
    }

    private RabbitBroker(Path folder) throws IOException {
        Files.writeString(
                folder.resolve("rabbitmq.conf"),
                "listeners.tcp.1 = 127.0.0.1:" + port + "\ndisk_free_limit.absolute = 1MB\n");
        String names = String.valueOf(Ports.free());
        processes.add(new ProcessBuilder("epmd", "-address", "127.0.0.1", "-port", names).start());
        ProcessBuilder server = new ProcessBuilder(SERVER.toString())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("output").toFile());
        server.environment()
                .putAll(Map.of(
                        "HOME", folder.toString(),
                        "ERL_EPMD_ADDRESS", "127.0.0.1",
                        "ERL_EPMD_PORT", names,
                        "RABBITMQ_NODENAME", "test@localhost",
                        "RABBITMQ_DIST_PORT", String.valueOf(Ports.free()),
                        "RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS", "-kernel inet_dist_use_interface {127,0,0,1} +sbwt none",
                        "RABBITMQ_CONFIG_FILE", folder.resolve("rabbitmq.conf").toString(),
                        "RABBITMQ_ENABLED_PLUGINS_FILE",
                                folder.resolve("plugins").toString(),
                        "RABBITMQ_MNESIA_BASE", folder.resolve("data").toString(),
                        "RABBITMQ_LOG_BASE", folder.resolve("log").toString()));
        processes.add(0, server.start());
    }

    private void stop() {
        for (Process process : processes) {
            List<ProcessHandle> tree = Stream.concat(process.descendants(), Stream.of(process.toHandle()))
                    .toList();
            tree.forEach(ProcessHandle::destroyForcibly);
        }
        processes.forEach(process -> process.onExit().join());
    }
}
