package dev.risky.process;

import dev.risky.Result;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Where one output stream of a program is read. The JDK closes a process's own pipes as soon as it ends, and so loses
 * what a child, such as {@code tee}, writes a moment later. So the program writes to a {@code cat}, which ends only
 * when the last writer has. That takes Linux; elsewhere the program's own pipe is read.
 */
final class Relay implements Closeable {

    private final @Nullable Process cat;

    Relay(Consumer<File> redirect) {
        Process started = Files.isDirectory(Family.PROCESSES)
                ? Result.attempt(new ProcessBuilder("cat")::start).toOptional().orElse(null)
                : null;
        File input = started == null
                ? null
                : Family.PROCESSES.resolve(started.pid() + "/fd/0").toFile();
        if (input != null && input.canWrite()) {
            redirect.accept(input);
        } else if (started != null) {
            started.destroyForcibly();
            started = null;
        }
        cat = started;
    }

    /** Once the program has its end of the pipe. */
    InputStream open(InputStream programsOwn) throws IOException {
        if (cat == null) {
            return programsOwn;
        }
        cat.getOutputStream().close();
        return cat.getInputStream();
    }

    boolean hasWriter() {
        return cat != null && cat.isAlive();
    }

    @Override
    public void close() {
        if (cat != null) {
            cat.destroyForcibly();
        }
    }
}
