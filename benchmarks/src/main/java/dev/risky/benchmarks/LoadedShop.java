package dev.risky.benchmarks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.risky.Result;
import dev.risky.process.Command;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;

/** The demo in a JVM of its own, with a 256 MB heap. Its database is a file, so that orders do not count as a leak. */
final class LoadedShop implements AutoCloseable {
    static final int PLENTIFUL = 50;
    static final int SCARCE = 1000;
    static final long STOCK = PLENTIFUL * 1_000_001L + SCARCE;

    final int port;

    private final Path folder = Files.createTempDirectory("risky-load");
    private final String database =
            "jdbc:h2:file:" + folder.resolve("shop") + ";CACHE_SIZE=2048;DB_CLOSE_ON_EXIT=FALSE";
    private final Process process;

    LoadedShop(String jar) throws IOException, InterruptedException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        Path products = Files.writeString(folder.resolve("products.sql"), """
                insert into product select 'MANY-' || x, 'Plentiful', 1, 1000000 from system_range(1, %d);
                insert into product select 'SLOW-' || x, 'Never paid for', 1, 1 from system_range(1, %d);
                insert into product select 'LAST-' || x, 'Scarce', 1, 1 from system_range(1, %d);
                """.formatted(PLENTIFUL, PLENTIFUL, SCARCE));
        process = new ProcessBuilder(
                        Apps.java(),
                        "-Xmx256m",
                        "-XX:+UseSerialGC",
                        // Or a full collection leaves some garbage in place, which looks like growth.
                        "-XX:MarkSweepAlwaysCompactCount=1",
                        "-XX:+ExitOnOutOfMemoryError",
                        "-jar",
                        jar,
                        "--server.port=" + port,
                        "--spring.datasource.url=" + database,
                        "--spring.datasource.username=sa",
                        "--server.tomcat.threads.min-spare=32",
                        "--server.tomcat.threads.max=32",
                        "--spring.sql.init.mode=always",
                        "--spring.sql.init.data-locations=" + products.toUri())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
        for (int tries = 0; Result.attempt(this::scrape).isErr(); tries++) {
            if (!process.isAlive() || tries == 240) {
                throw new IllegalStateException("The shop did not start:\n" + Files.readString(folder.resolve("log")));
            }
            Thread.sleep(500);
        }
    }

    Scrape scrape() throws IOException {
        try (Connection connection = new Connection(port)) {
            return new Scrape(connection
                    .get("/actuator/prometheus")
                    .body()
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .toList());
        }
    }

    /** Once no other request is under way, and the garbage is collected. */
    Scrape scrapeAtRest() throws IOException, InterruptedException {
        for (int tries = 0; tries < 100 && scrape().sum("http_server_requests_active_seconds_count") > 1; tries++) {
            Thread.sleep(100);
        }
        Command.of(Path.of(Apps.java()).resolveSibling("jcmd").toString(), String.valueOf(process.pid()), "GC.run")
                .run()
                .unwrap();
        return scrape();
    }

    /** Stops the shop, whose lock is on the file, and reads one number. */
    long query(String sql) throws SQLException {
        stop();
        try (java.sql.Connection connection = DriverManager.getConnection(database, "sa", "");
                ResultSet row = connection.createStatement().executeQuery(sql)) {
            row.next();
            return row.getLong(1);
        }
    }

    long logLinesWith(String text) throws IOException {
        try (Stream<String> lines = Files.lines(folder.resolve("log"), ISO_8859_1)) {
            return lines.filter(line -> line.contains(text)).count();
        }
    }

    private void stop() {
        process.destroy();
        process.onExit().orTimeout(90, SECONDS).join();
    }

    @Override
    public void close() throws IOException {
        stop();
        FileSystemUtils.deleteRecursively(folder);
    }

    /** The series of one scrape. */
    record Scrape(List<String> series) {
        long sum(String meter, String... labelPatterns) {
            return Math.round(series.stream()
                    .filter(line -> line.startsWith(meter + "{")
                            && Arrays.stream(labelPatterns)
                                    .allMatch(label ->
                                            Pattern.compile(label).matcher(line).find()))
                    .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                    .sum());
        }

        long heap() {
            return sum("jvm_gc_live_data_size_bytes");
        }

        long threads() {
            return sum("jvm_threads_live_threads");
        }

        long riskySeries() {
            return series.stream().filter(line -> line.startsWith("risky_")).count();
        }
    }
}
