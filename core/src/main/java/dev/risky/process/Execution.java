package dev.risky.process;

import dev.risky.Result;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One run of a command. The calling thread polls both pipes: a blocking read could be neither interrupted nor timed
 * out, and would hang for as long as any grandchild keeps the pipe open.
 */
final class Execution {
    private static final long SHORTEST_PAUSE = 20_000;
    private static final long LONGEST_PAUSE = 10_000_000;

    private final Settings settings;
    private final Family family = new Family();
    private final long start = System.nanoTime();
    private final Process process;
    private final Capture stdout;
    private final Capture stderr;
    private long room;

    Execution(Settings settings) throws IOException {
        this.settings = settings;
        requireEncodable(settings);
        ProcessBuilder builder = new ProcessBuilder(settings.arguments);
        if (settings.directory != null) {
            builder.directory(settings.directory.toFile());
        }
        builder.environment().putAll(settings.environment);
        family.mark(builder);
        process = builder.start();
        stdout = new Capture(process.getInputStream(), settings.charset, settings.onStdout);
        stderr = new Capture(process.getErrorStream(), settings.charset, settings.onStderr);
        room = settings.outputLimit;
    }

    Result<Output, CommandError> await() {
        Function<Output, CommandError> stopped;
        boolean endedByItself = false;
        try (stdout;
                stderr) {
            try {
                feed();
                stopped = follow();
                endedByItself = stopped == null;
            } finally {
                if (!endedByItself) {
                    family.kill(process);
                }
            }
            Output output = new Output(
                    process.isAlive() ? -1 : process.exitValue(),
                    stdout.finish(),
                    stderr.finish(),
                    Duration.ofNanos(System.nanoTime() - start));
            if (stopped != null) {
                return Result.err(stopped.apply(output));
            }
            return output.exitCode() == 0 ? Result.ok(output) : Result.err(new CommandError.NonZeroExit(output));
        } catch (IOException brokenPipe) {
            throw new UncheckedIOException(brokenPipe);
        }
    }

    /** Why the program must be stopped, or null when it has ended and all its output is read. */
    private @Nullable Function<Output, CommandError> follow() throws IOException {
        long pause = SHORTEST_PAUSE;
        while (!Thread.currentThread().isInterrupted()) {
            boolean ended = !process.isAlive();
            long before = room;
            room -= stdout.read(room);
            room -= room < 0 ? 0 : stderr.read(room);
            if (room < 0) {
                return CommandError.TooMuchOutput::new;
            }
            boolean idle = room == before;
            if (ended && idle) {
                return null;
            }
            if (!ended && System.nanoTime() - start > settings.timeoutNanos) {
                return CommandError.TimedOut::new;
            }
            pause = idle ? Math.min(pause * 2, LONGEST_PAUSE) : SHORTEST_PAUSE;
            if (idle) {
                LockSupport.parkNanos(pause);
            }
        }
        return CommandError.Interrupted::new;
    }

    /** On a thread of its own, since a pipe cannot be written without blocking. It ends when the pipe does. */
    private void feed() throws IOException {
        if (settings.input.isEmpty()) {
            process.getOutputStream().close();
            return;
        }
        Thread feeder = new Thread(
                () -> {
                    try (OutputStream stdin = process.getOutputStream()) {
                        stdin.write(settings.input.getBytes(settings.charset));
                    } catch (IOException unread) {
                        // A program is free to end without reading its input.
                    }
                },
                "risky-stdin-" + process.pid());
        feeder.setDaemon(true);
        feeder.start();
    }

    /** The JDK would put a question mark for what the system's charset lacks, and so name some other file. */
    private static void requireEncodable(Settings settings) throws IOException {
        Charset system = Runtime.version().feature() == 17
                ? Charset.defaultCharset()
                : Charset.forName(System.getProperty("native.encoding"));
        if (!system.newEncoder().canEncode(settings.arguments + " " + settings.environment)) {
            throw new IOException("An argument or variable has characters that " + system
                    + " lacks. Start the JVM in a UTF-8 locale, such as LC_ALL=C.UTF-8.");
        }
    }
}
