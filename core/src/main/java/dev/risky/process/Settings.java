package dev.risky.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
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
    long graceNanos = 250_000_000;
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
        copy.graceNanos = graceNanos;
        copy.outputLimit = outputLimit;
        copy.onStdout = onStdout;
        copy.onStderr = onStderr;
        return copy;
    }

    /** The JDK would put a question mark for what a charset lacks, and so name some other file, or change the data. */
    void requireEncodable() throws IOException {
        Charset system = Runtime.version().feature() == 17
                ? Charset.defaultCharset()
                : Charset.forName(System.getProperty("native.encoding"));
        if (!system.newEncoder().canEncode(arguments + " " + environment)) {
            throw new IOException("An argument or variable has characters that " + system
                    + " lacks. Start the JVM in a UTF-8 locale, such as LC_ALL=C.UTF-8.");
        }
        if (!input.isEmpty() && !(charset.canEncode() && charset.newEncoder().canEncode(input))) {
            throw new IOException("The input has characters that " + charset
                    + " cannot encode. Remove them, or choose another charset with withCharset.");
        }
    }
}
