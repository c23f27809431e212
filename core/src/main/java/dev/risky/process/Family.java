package dev.risky.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;

/**
 * A process and all that it starts. A child whose parent has ended is no descendant any more, so each run also marks
 * its environment: children inherit that, and Linux shows it.
 */
final class Family {
    static final Path PROCESSES = Path.of("/proc");
    private static final long PATIENCE_NANOS = SECONDS.toNanos(5);

    private final String marker = "RISKY_RUN_" + UUID.randomUUID().toString().replace("-", "");

    private final Set<ProcessHandle> known = new LinkedHashSet<>();
    private long askedAt;

    void mark(ProcessBuilder builder) {
        builder.environment().put(marker, "1");
    }

    /**
     * Asks them all to end, and kills those that have not when the grace is over, or at a further interrupt. It goes on
     * until none is left, since a child may start another just before it dies.
     *
     * @param meanwhile what keeps their pipes from filling
     */
    void stop(Process root, long graceNanos, Runnable meanwhile) {
        boolean interrupted = Thread.interrupted();
        long asked = ask(root);
        while (!alive(root).isEmpty()
                && System.nanoTime() - asked < graceNanos
                && !Thread.currentThread().isInterrupted()) {
            meanwhile.run();
            LockSupport.parkNanos(MILLISECONDS.toNanos(2));
        }
        interrupted |= Thread.interrupted();

        long killed = System.nanoTime();
        for (List<ProcessHandle> rest = alive(root);
                !rest.isEmpty() && System.nanoTime() - killed < PATIENCE_NANOS;
                rest = alive(root)) {
            rest.forEach(ProcessHandle::destroyForcibly);
            LockSupport.parkNanos(MILLISECONDS.toNanos(1));
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** Only once, and gives the time of that. By handle: a Process also closes standard input, which may block. */
    private synchronized long ask(Process root) {
        if (known.isEmpty()) {
            askedAt = System.nanoTime();
            alive(root).forEach(ProcessHandle::destroy);
        }
        return askedAt;
    }

    /** A zombie has ended, and has no command. */
    private synchronized List<ProcessHandle> alive(Process root) {
        known.add(root.toHandle());
        if (root.isAlive()) {
            root.descendants().forEach(known::add);
        }
        known.addAll(marked());
        return known.stream()
                .filter(process -> process.pid() == root.pid()
                        ? root.isAlive()
                        : process.isAlive() && process.info().command().isPresent())
                .toList();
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
