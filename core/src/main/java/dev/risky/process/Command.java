package dev.risky.process;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.risky.Result;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A program to run. It is immutable, and can be run many times. Its arguments never pass through a shell.
 *
 * <pre>{@code
 * Command.of("tr", "a-z", "A-Z").withInput("quiet").run().map(Output::stdout); // Ok[value=QUIET]
 * }</pre>
 *
 * <p>A time-out, too much output, an interrupt and a cancel stop the program and its children: by {@code SIGTERM}, and
 * after the grace by {@code SIGKILL}. To find children whose parent has ended, each run sets a variable that starts
 * with {@code RISKY_RUN_}. That works on Linux, for children that keep their environment.
 *
 * <p>A program that ends by itself may leave children running. Their output is awaited for a second, or for the grace
 * if that is longer. If it is still open then, {@link Output#wasCut()} is true. Input and output are text, and are held
 * in memory.
 */
public final class Command {
    private final Settings settings;

    private Command(Settings settings) {
        this.settings = settings;
    }

    /** A program, by its path or a name on the {@code PATH}, and its arguments. */
    public static Command of(String program, String... arguments) {
        return of(Stream.concat(Stream.of(program), Stream.of(arguments)).toList());
    }

    /** A program and then its arguments. */
    public static Command of(List<String> programAndArguments) {
        if (programAndArguments.isEmpty()) {
            throw new IllegalArgumentException("A Command needs a program, but the list is empty.");
        }
        // On a copy, since an immutable list refuses to look for null.
        int absent = new ArrayList<>(programAndArguments).indexOf(null);
        if (absent >= 0) {
            throw new NullPointerException("A Command takes no null, but got one at index " + absent + " of its line.");
        }
        return new Command(new Settings(programAndArguments));
    }

    /**
     * A line for {@code /bin/sh}. Never put a user's text into it: pass that as an argument, which the line reads as
     * {@code "$1"}, {@code "$2"} and so on.
     *
     * <pre>{@code
     * Command.shell("printf %s \"$1\" | tr a-z A-Z", "a; b").run().map(Output::stdout); // Ok[value=A; B]
     * }</pre>
     */
    public static Command shell(String line, String... arguments) {
        return of(Stream.concat(Stream.of("/bin/sh", "-c", line, "sh"), Stream.of(arguments))
                .toList());
    }

    /** A copy that runs in this directory. */
    public Command withDirectory(Path directory) {
        return with(copy -> copy.directory = requireNonNull(directory, "directory"));
    }

    /** A copy with this variable, beside those that it inherits. */
    public Command withEnvironment(String name, String value) {
        if (name.isEmpty() || name.contains("=") || name.contains("\0") || value.contains("\0")) {
            throw new IllegalArgumentException(
                    "An environment variable needs a name without '=', and cannot hold a NUL character.");
        }
        return with(copy -> copy.environment.put(name, value));
    }

    /** A copy that reads this text. Without it, standard input is empty. */
    public Command withInput(String input) {
        return with(copy -> copy.input = requireNonNull(input, "input"));
    }

    /** A copy whose input and output are in this charset, not in UTF-8. */
    public Command withCharset(Charset charset) {
        return with(copy -> copy.charset = requireNonNull(charset, "charset"));
    }

    /** A copy that may run this long. Without it, there is no limit. */
    public Command withTimeout(Duration limit) {
        if (limit.isNegative() || limit.isZero()) {
            throw new IllegalArgumentException("A time-out must be more than zero, but is " + limit + ".");
        }
        return with(copy -> copy.timeoutNanos = NANOSECONDS.convert(limit));
    }

    /** A copy that has this long to end when it is asked to, before it is killed. Without it, that is 250 ms. */
    public Command withGrace(Duration grace) {
        if (grace.isNegative()) {
            throw new IllegalArgumentException("A grace must be zero or more, but is " + grace + ".");
        }
        return with(copy -> copy.graceNanos = NANOSECONDS.convert(grace));
    }

    /** A copy that may write this many bytes, on both streams together. Without it, the limit is 16 MiB. */
    public Command withOutputLimit(int bytes) {
        if (bytes < 0) {
            throw new IllegalArgumentException("An output limit must be zero or more, but is " + bytes + ".");
        }
        return with(copy -> copy.outputLimit = bytes);
    }

    /** A copy that shows each line of standard output as it comes, on the thread that runs the command. A time-out interrupts the listener. */
    public Command onStdout(Consumer<? super String> line) {
        return with(copy -> copy.onStdout = requireNonNull(line, "line"));
    }

    /** As {@link #onStdout}, for standard error. */
    public Command onStderr(Consumer<? super String> line) {
        return with(copy -> copy.onStderr = requireNonNull(line, "line"));
    }

    /**
     * Runs the program and waits for it. To run it in the background, pass this method to
     * {@link dev.risky.concurrent.AsyncResult#supply}, whose cancel stops the program.
     */
    public Result<Output, CommandError> run() {
        try {
            return Execution.run(settings);
        } catch (IOException refused) {
            return Result.err(new CommandError.NotStarted(refused));
        }
    }

    private Command with(Consumer<Settings> change) {
        Settings copy = settings.copy();
        change.accept(copy);
        return new Command(copy);
    }
}
