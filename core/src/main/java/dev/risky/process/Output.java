package dev.risky.process;

import java.time.Duration;

/**
 * What a program left behind.
 *
 * @param exitCode its exit code; for one that was killed, what the system reports, or -1 if it has not ended yet
 * @param stdout its standard output
 * @param stderr its standard error
 * @param duration how long it ran
 */
public record Output(int exitCode, String stdout, String stderr, Duration duration) {

    static final String CUT = "\n[The output was cut here: a child of the program still had it open.]\n";

    /** Whether the program ended, but left a child that kept the output open. The last line of {@link #stderr} says so. */
    public boolean wasCut() {
        return stderr.endsWith(CUT);
    }
}
