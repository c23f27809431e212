package dev.risky.spring.conformance;

/** How one call of a method ends. */
public enum WayOut {
    OK,
    /** An Err with status 404. */
    CLIENT_ERROR,
    /** An Err with status 503. */
    FAULT,
    /** An Err with status 404, by {@code orReturn()}. */
    EARLY_RETURN,
    /** An exception before the method has a value to return. */
    THROW_AT_ONCE,
    /** An exception in the future or publisher that the method has returned. */
    FAIL_LATER
}
