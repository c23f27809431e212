package dev.risky.spring.returns;

import dev.risky.Result;
import dev.risky.spring.Internal;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * Distinguishes a future whose Err replaces a thrown exception from a future whose Err replaces an asynchronous
 * failure. Callers treat the two differently. That the future is already complete does not tell them apart, because its
 * thread may simply have been quick.
 */
@Internal
public final class ThrownErrMarker {

    private record Last(WeakReference<Result<?, ?>> err, WeakReference<ReturnShape> shape) {}

    private static final ThreadLocal<Last> LAST = new ThreadLocal<>();

    private ThrownErrMarker() {}

    /**
     * Wraps the Err that a method returns in place of throwing, and remembers the Err if the wrapper is asynchronous.
     */
    public static Object wrap(ReturnShape shape, Result<?, ?> err) {
        if (shape.isLater()) {
            LAST.set(new Last(new WeakReference<>(err), new WeakReference<>(shape)));
        }
        return shape.wrap(err);
    }

    /** Returns whether the current thread has just received this future in place of an exception. */
    public static boolean isIn(@Nullable Object returned) {
        Last last = LAST.get();
        return last != null && ResultWrappers.peek(returned) instanceof Result.Err<?, ?> err && last.err.refersTo(err);
    }

    /**
     * Clears the marker. Call this method before invoking a method, so that {@link #inMonoOf} does not report an
     * earlier call.
     */
    public static void forget() {
        LAST.remove();
    }

    /**
     * Returns the Err that the method has just wrapped in a {@code Mono} in place of throwing, or null. A Mono cannot
     * be inspected without subscribing to it.
     */
    public static @Nullable Result<?, ?> inMonoOf(ReturnShape method) {
        Last last = method.isLazy() ? LAST.get() : null;
        return last != null && last.shape.refersTo(method) ? last.err.get() : null;
    }

    /**
     * Ends a call whose Err the caller throws at once, for which {@link #inMonoOf} has returned that Err. Nobody else
     * will subscribe to the Mono, and its counters and taps run only then.
     */
    public static void discard(@Nullable Object mono) {
        forget();
        if (ResultWrappers.ofValue(mono) instanceof ReactiveWrapperAdapter adapter) {
            adapter.subscribe(mono);
        }
    }
}
