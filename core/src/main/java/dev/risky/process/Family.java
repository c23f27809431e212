package dev.risky.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * A process and all that it starts. A child whose parent has ended is no descendant any more, so each run also marks
 * its environment: children inherit that, and Linux shows it.
 */
final class Family {
    private static final Path PROCESSES = Path.of("/proc");
    private static final long PATIENCE_NANOS = SECONDS.toNanos(5);

    private final String marker = "RISKY_RUN_" + UUID.randomUUID().toString().replace("-", "");

    void mark(ProcessBuilder builder) {
        builder.environment().put(marker, "1");
    }

    /** Goes on until none is left, since a child may start another just before it dies. */
    void kill(Process root) {
        boolean interrupted = Thread.interrupted();
        long start = System.nanoTime();
        // By handle: Process.destroyForcibly() also closes standard input, which blocks while that is being written.
        List<ProcessHandle> alive =
                Stream.concat(Stream.of(root.toHandle()), root.descendants()).toList();
        do {
            alive.forEach(ProcessHandle::destroyForcibly);
            LockSupport.parkNanos(MILLISECONDS.toNanos(1));
            alive = marked();
        } while ((root.isAlive() || !alive.isEmpty()) && System.nanoTime() - start < PATIENCE_NANOS);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private List<ProcessHandle> marked() {
        return Files.isDirectory(PROCESSES)
                ? ProcessHandle.allProcesses().filter(this::isMarked).toList()
                : List.of();
    }

    private boolean isMarked(ProcessHandle process) {
        // Not through a channel, which an interrupt would close.
        try (InputStream environment = new FileInputStream(
                PROCESSES.resolve(process.pid() + "/environ").toFile())) {
            return new String(environment.readAllBytes(), ISO_8859_1).contains(marker);
        } catch (IOException goneOrNotOurs) {
            return false;
        }
    }
}
