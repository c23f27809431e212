package dev.risky.spring.problem;

/**
 * Allows a remote Failure in the first Java-serialised form to be read. That form has an instance of this class on the
 * Failure's cause. Do not rename or move the class, or such a Failure cannot be deserialised.
 */
final class Relayed extends Exception {
    private static final long serialVersionUID = 1L;

    private Relayed() {}
}
