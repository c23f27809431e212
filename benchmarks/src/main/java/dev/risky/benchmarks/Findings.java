package dev.risky.benchmarks;

/** Prints the checks of a load test, and ends the JVM with a failure unless all of them held. */
final class Findings {

    private boolean sound = true;

    void equal(String what, long actual, long expected) {
        report(actual == expected, "%s: %,d and %,d".formatted(what, actual, expected));
    }

    void within(String what, long actual, long least, long most) {
        report(actual >= least && actual <= most, "%s: %,d, at most %,d".formatted(what, actual, most));
    }

    void exit() {
        System.exit(sound ? 0 : 1);
    }

    private void report(boolean holds, String finding) {
        sound &= holds;
        System.out.println((holds ? "ok      " : "FAILED  ") + finding);
    }
}
