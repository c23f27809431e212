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

    private static final class Last extends WeakReference<Result<?, ?>> {
        final WeakReference<ReturnShape> shape;

        Last(Result<?, ?> err, ReturnShape shape) {
            super(err);
            this.shape = new WeakReference<>(shape);
        }
    }

    private static final ThreadLocal<Last> LAST = new ThreadLocal<>();

    private ThrownErr() {}

    /** What a method returns in place of throwing. */
    static Object fit(ReturnShape shape, Result<?, ?> err) {
        if (shape.isLater()) {
            LAST.set(new Last(err, shape));
        }
        return shape.fit(err);
    }

    /** Whether this thread was just given this future in place of an exception. */
    public static boolean isIn(@Nullable Object returned) {
        Last last = LAST.get();
        return last != null && Carriers.peek(returned) instanceof Result.Err<?, ?> err && last.refersTo(err);
    }

    /** Call this before a method, so that {@link #inMonoOf} does not tell of an earlier call. */
    public static void forget() {
        LAST.remove();
    }

    /** The Err that this method has just put in a {@code Mono} in place of throwing. A Mono does not show what it holds. */
    public static @Nullable Result<?, ?> inMonoOf(ReturnShape method) {
        Last last = method.isLazy() ? LAST.get() : null;
        return last != null && last.shape.refersTo(method) ? last.get() : null;
    }
}
