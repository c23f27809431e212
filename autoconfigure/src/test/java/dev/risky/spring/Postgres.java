package dev.risky.spring;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.risky.process.Command;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;

/** A server of the machine's own PostgreSQL, on loopback and in a folder of its own. */
public final class Postgres implements AutoCloseable {
    private final Path programs;
    private final Path folder;
    private final int port;

    /** Skips the test where PostgreSQL is missing, unless CI requires it. */
    public Postgres() throws IOException {
        programs = programs();
        folder = Files.createTempDirectory(
                "risky-postgres", PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        if (isRoot()) {
            Command.of("chown", "nobody", folder.toString()).run().unwrap();
        }
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        run("initdb", "-U", "postgres", "-A", "trust", "--no-sync");
        run("pg_ctl", "-w", "-l", folder + "/log", "-o", "-h 127.0.0.1 -F -k '' -p " + port, "start");
    }

    /** For {@code jdbc}, {@code r2dbc} or {@code r2dbc:pool}. */
    public String url(String driver) {
        return driver.equals("jdbc")
                ? "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=postgres"
                : driver + ":postgresql://postgres@127.0.0.1:" + port + "/postgres";
    }

    @Override
    public void close() throws IOException {
        run("pg_ctl", "-w", "-m", "immediate", "stop");
        FileSystemUtils.deleteRecursively(folder);
    }

    private static Path programs() {
        File[] versions = new File("/usr/lib/postgresql").listFiles();
        Optional<Path> found = Stream.concat(
                        Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                                .map(Path::of),
                        Stream.of(versions == null ? new File[0] : versions)
                                .map(version -> version.toPath().resolve("bin")))
                .filter(place -> Files.isExecutable(place.resolve("initdb")))
                .findFirst();
        assumeTrue(found.isPresent() || System.getenv("RISKY_REQUIRE_PROGRAMS") != null, "PostgreSQL is not installed");
        return found.orElseThrow();
    }

    private static boolean isRoot() {
        return System.getProperty("user.name").equals("root");
    }

    /** PostgreSQL refuses to run as root. */
    private void run(String program, String... arguments) {
        List<String> line = new ArrayList<>(
                isRoot() ? List.of("setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups") : List.of());
        Collections.addAll(line, programs.resolve(program).toString(), "-D", folder.toString());
        Collections.addAll(line, arguments);
        Command.of(line.get(0), line.subList(1, line.size()).toArray(String[]::new))
                .run()
                .unwrap();
    }
}
