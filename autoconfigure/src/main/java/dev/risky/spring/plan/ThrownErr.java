package dev.risky.spring.plan;

import dev.risky.Result;
import dev.risky.spring.Internal;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * Tells a future's Err that stands for a throw from one that stands for a failed future. Callers treat the two differently,
 * and that a future is complete already says nothing: its thread may just have been quick.
 */
@Internal
public final class ThrownErr {

    private static final ThreadLocal<WeakReference<Result<?, ?>>> LAST = new ThreadLocal<>();

    private ThrownErr() {}

    /** What a method returns in place of throwing. */
    static Object fit(ReturnShape shape, Result<?, ?> err) {
        if (shape.isLater() && !shape.isLazy()) {
            LAST.set(new WeakReference<>(err));
        }
        return shape.fit(err);
    }

    /** Whether this thread was just given this future in place of an exception. */
    public static boolean isIn(@Nullable Object returned) {
        WeakReference<Result<?, ?>> last = LAST.get();
        return last != null && Carriers.peek(returned) instanceof Result.Err<?, ?> err && last.refersTo(err);
    }
}
