package dev.risky.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** All that a {@link Command} says. It changes only a fresh copy, before anyone else can see that. */
final class Settings {
    final List<String> arguments;
    final Map<String, String> environment = new HashMap<>();

    @Nullable
    Path directory;

    String input = "";
    Charset charset = UTF_8;
    long timeoutNanos = Long.MAX_VALUE;
    int outputLimit = 16 << 20;

    @Nullable
    Consumer<? super String> onStdout;

    @Nullable
    Consumer<? super String> onStderr;

    Settings(List<String> arguments) {
        this.arguments = List.copyOf(arguments);
    }

    Settings copy() {
        Settings copy = new Settings(arguments);
        copy.environment.putAll(environment);
        copy.directory = directory;
        copy.input = input;
        copy.charset = charset;
        copy.timeoutNanos = timeoutNanos;
        copy.outputLimit = outputLimit;
        copy.onStdout = onStdout;
        copy.onStderr = onStderr;
        return copy;
    }
}
