package dev.risky.spring.oracle;

import dev.risky.annotation.Catches;
import dev.risky.annotation.From;

/** The error type of the layer above {@link Oops}. */
public sealed interface Layered {

    record Refused(String label) implements Layered {}

    @From
    record Below(Oops error) implements Layered {}

    @Catches
    record Caught(Exception cause) implements Layered {}
}
