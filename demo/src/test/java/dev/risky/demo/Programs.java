package dev.risky.demo;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.junit.jupiter.api.Assumptions;

/** The system packages that some tests need. */
final class Programs {

    private Programs() {}

    /** Skips the test where the program is missing, except under {@code .ci/run}, where that is a failure. */
    static Path find(String... names) {
        Optional<Path> found = Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
                .flatMap(folder -> Arrays.stream(names).map(name -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst();
        String message = "This test needs '" + names[0] + "' on the PATH. .ci/run lists the Debian packages.";
        if (found.isEmpty() && System.getenv("RISKY_REQUIRE_PROGRAMS") == null) {
            Assumptions.abort(message);
        }
        return found.orElseThrow(() -> new AssertionError(message));
    }
}
