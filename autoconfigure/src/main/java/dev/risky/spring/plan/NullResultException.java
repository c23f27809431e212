package dev.risky.spring.plan;

/** A bug in the method, which no rule may turn into an Err. */
final class NullResultException extends IllegalStateException {

    private static final long serialVersionUID = 1L;

    NullResultException(String method) {
        super(method + " gave null in place of a Result. Return Result.ok(...) or Result.err(...).");
    }
}
