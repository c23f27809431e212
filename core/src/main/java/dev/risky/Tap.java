package dev.risky;

import org.jspecify.annotations.Nullable;

/**
 * A bean that looks at the value or the error of a call, and cannot change it. {@code @HappyPath} and
 * {@code @ErrorPath} name taps.
 *
 * @param <V> what it looks at: the method's value type, its error type, or one variant of that
 */
@FunctionalInterface
public interface Tap<V extends @Nullable Object> {

    /** Looks at the outcome of a call. What this throws is logged and counted, and does not fail the call. */
    void accept(V value, Call call);
}
