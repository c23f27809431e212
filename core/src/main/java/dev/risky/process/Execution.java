package dev.risky.process;

import dev.risky.Result;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One run of a command. The calling thread polls both pipes: a blocking read could be neither interrupted nor timed
 * out, and would hang for as long as any grandchild keeps the pipe open.
 */
final class Execution {
    private static final long SHORTEST_PAUSE = 20_000;
    private static final long LONGEST_PAUSE = 10_000_000;

    /** How long, at least, the children of a program that has ended may keep its output open. */
    private static final long LINGER = 1_000_000_000;

    private final Settings settings;
    private final Family family = new Family();
    private final long start = System.nanoTime();
    private final List<Relay> relays;
    private final Process process;
    private final Capture stdout;
    private final Capture stderr;
    private final Watch watch;
    private long room;
    private boolean isOpen;

    private Execution(Settings settings, ProcessBuilder builder, List<Relay> relays) throws IOException {
        this.settings = settings;
        this.relays = relays;
        family.mark(builder);
        process = builder.start();
        stdout = new Capture(relays.get(0).open(process.getInputStream()), settings.charset);
        stderr = new Capture(relays.get(1).open(process.getErrorStream()), settings.charset);
        room = settings.outputLimit;
        watch = new Watch(this::isLate, () -> family.stop(process, settings.graceNanos, () -> {}));
    }

    /** The exception says why the program was not started. */
    static Result<Output, CommandError> run(Settings settings) throws IOException {
        if (Thread.currentThread().isInterrupted()) {
            return Result.err(new CommandError.Interrupted(new Output(-1, "", "", Duration.ZERO)));
        }
        settings.requireEncodable();

        ProcessBuilder builder = new ProcessBuilder(settings.arguments);
        if (settings.directory != null) {
            builder.directory(settings.directory.toFile());
        }
        builder.environment().putAll(settings.environment);
        try (Relay out = new Relay(builder::redirectOutput);
                Relay err = new Relay(builder::redirectError)) {
            return new Execution(settings, builder, List.of(out, err)).await();
        }
    }

    private Result<Output, CommandError> await() {
        try (stdout;
                stderr;
                watch) {
            Function<Output, CommandError> stopped;
            boolean endedByItself = false;
            try {
                feed();
                stopped = follow();
                endedByItself = stopped == null;
            } finally {
                if (!endedByItself) {
                    family.stop(process, settings.graceNanos, this::read);
                    readWhatIsOnItsWay();
                }
            }

            String text = stdout.finish();
            String errors = stderr.finish() + (endedByItself && isOpen ? Output.CUT : "");
            boolean isShown = show(true);
            Output output = new Output(
                    process.isAlive() ? -1 : process.exitValue(),
                    text,
                    errors,
                    Duration.ofNanos(System.nanoTime() - start));
            if (stopped != null || !isShown) {
                return Result.err((stopped != null ? stopped : whyItIsOver()).apply(output));
            }
            return output.exitCode() == 0 ? Result.ok(output) : Result.err(new CommandError.NonZeroExit(output));
        } catch (IOException brokenPipe) {
            throw new UncheckedIOException(brokenPipe);
        }
    }

    /** Why the program must be stopped, or null when it has ended and its output is read. */
    private @Nullable Function<Output, CommandError> follow() {
        long pause = SHORTEST_PAUSE;
        long lingered = 0;
        while (!Thread.currentThread().isInterrupted()) {
            boolean ended = !process.isAlive();
            isOpen = hasWriter();
            boolean idle = !read();
            if (room < 0) {
                return CommandError.TooMuchOutput::new;
            }
            if (!show(false) || (!ended && isLate())) {
                break;
            }
            if (ended && idle && (!isOpen || lingered > Math.max(LINGER, settings.graceNanos) || isLate())) {
                return null;
            }

            pause = idle ? Math.min(pause * 2, LONGEST_PAUSE) : SHORTEST_PAUSE;
            if (idle) {
                LockSupport.parkNanos(pause);
                lingered += ended ? pause : 0;
            }
        }
        return whyItIsOver();
    }

    private Function<Output, CommandError> whyItIsOver() {
        return Thread.currentThread().isInterrupted() || !isLate()
                ? CommandError.Interrupted::new
                : CommandError.TimedOut::new;
    }

    private boolean isLate() {
        return System.nanoTime() - start > settings.timeoutNanos;
    }

    private boolean hasWriter() {
        return relays.stream().anyMatch(Relay::hasWriter);
    }

    /** Whether there was anything. */
    private boolean read() {
        long before = room;
        try {
            room -= stdout.read(room);
            room -= stderr.read(room);
        } catch (IOException brokenPipe) {
            throw new UncheckedIOException(brokenPipe);
        }
        return room != before;
    }

    /** A writer that got away must not hold the caller up. */
    private void readWhatIsOnItsWay() {
        long end = System.nanoTime() + 20 * LONGEST_PAUSE;
        boolean mayHaveMore = true;
        while (mayHaveMore && room >= 0 && end - System.nanoTime() > 0) {
            mayHaveMore = hasWriter();
            mayHaveMore |= read();
            LockSupport.parkNanos(SHORTEST_PAUSE);
        }
    }

    /** False if the run was over before the listeners had every line. */
    private boolean show(boolean isLast) {
        return show(stdout, settings.onStdout, isLast) && show(stderr, settings.onStderr, isLast);
    }

    private boolean show(Capture stream, @Nullable Consumer<? super String> listener, boolean isLast) {
        return listener == null || stream.show(line -> watch.show(line, listener), isLast);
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
}
