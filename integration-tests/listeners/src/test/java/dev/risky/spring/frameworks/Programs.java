package dev.risky.spring.frameworks;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;

final class Programs {

    private Programs() {}

    /** Skips the test without it, unless the build demands every program. */
    static void assumeInstalled(Path program) {
        Assumptions.assumeTrue(
                Files.isExecutable(program) || System.getenv("RISKY_REQUIRE_PROGRAMS") != null,
                program + " is not installed");
    }
}
