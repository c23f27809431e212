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
public record Output(int exitCode, String stdout, String stderr, Duration duration) {}
