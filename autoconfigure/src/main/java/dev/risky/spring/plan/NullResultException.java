package dev.risky.spring.plan;

/**
 * Signals that a method returned null in place of a Result. That is a bug in the method, so no rule converts this
 * exception to an Err.
 */
final class NullResultException extends IllegalStateException {

    private static final long serialVersionUID = 1L;

    NullResultException(String method) {
        super(method + " gave null in place of a Result. Return Result.ok(...) or Result.err(...).");
    }
}
