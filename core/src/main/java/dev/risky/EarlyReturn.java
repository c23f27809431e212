package dev.risky;

import org.jspecify.annotations.Nullable;

/**
 * The signal by which {@link Result#orReturn()} and {@link Scope#get} leave. It has no stack trace. Code that catches
 * {@code Exception} around either call should rethrow it, as {@link Result#attempt} does.
 */
public final class EarlyReturn extends ErrException {

    private static final long serialVersionUID = 1L;

    private final transient @Nullable Scope<?> scope;

    EarlyReturn(Result.Err<?, ?> err, @Nullable Scope<?> scope) {
        super(err);
        this.scope = scope;
    }

    /** Whether this leaves a {@link Result#scope} block, in which case no method may take it for its own. */
    public boolean isScoped() {
        return scope != null;
    }

    boolean leaves(Scope<?> candidate) {
        return scope == candidate;
    }

    /** Built on demand: an early return that is caught never needs one. */
    @Override
    public String getMessage() {
        if (isScoped()) {
            return "Scope.get() left with " + Brief.of(error())
                    + ", but did not reach its Result.scope. Call get() on the" + " thread that runs the block.";
        }
        return "orReturn() left with " + Brief.of(error())
                + ", and nothing caught it. It needs an enclosing @Risky method whose"
                + " error type takes a " + error().getClass().getName() + ", called through its Spring proxy (a call"
                + " on 'this' skips the proxy). Add @Risky, convert the error with @From or mapErr, or use Result.scope and its get."
                + " An object that Spring did not make, such as one from 'new' in a unit test, has no proxy: wrap it with"
                + " RiskyProxy.of. A standalone MockMvc needs apply(risky()).";
    }
}
