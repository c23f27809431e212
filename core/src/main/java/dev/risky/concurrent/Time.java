package dev.risky.concurrent;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.concurrent.ThreadLocalRandom;

/** The clock and the dice of {@link Retry}, which tests replace. */
class Time {
    long nanos() {
        return System.nanoTime();
    }

    void sleep(long nanos) throws InterruptedException {
        NANOSECONDS.sleep(nanos);
    }

    /** From 0 up to 1. */
    double random() {
        return ThreadLocalRandom.current().nextDouble();
    }
}
