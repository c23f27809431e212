package dev.risky.spring.conversion;

import dev.risky.spring.Internal;

/**
 * Signals that a method returned null in place of a Result. That is a bug in the method, so no rule converts this
 * exception to an Err.
 */
@Internal
public final class NullResultException extends IllegalStateException {

    private static final long serialVersionUID = 1L;

    public NullResultException(String method) {
        super(method + " gave null in place of a Result. Return Result.ok(...) or Result.err(...).");
    }
}
