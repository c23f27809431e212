package dev.risky.spring.problem;

/**
 * Only for reading: a remote Failure in the first serialised form has one of these on its cause. Its full name must not
 * change, or such a Failure would no longer open.
 */
final class Relayed extends Exception {
    private static final long serialVersionUID = 1L;

    private Relayed() {}
}
