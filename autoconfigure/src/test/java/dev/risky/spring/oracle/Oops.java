package dev.risky.spring.oracle;

import dev.risky.annotation.Catches;

/** The error type of the lowest layer. */
public sealed interface Oops {

    record Refused(String label) implements Oops {}

    @Catches
    record Caught(Exception cause) implements Oops {}
}
