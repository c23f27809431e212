package dev.risky.concurrent;

import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** What a stage is waiting for just now, so that a cancel can reach it. */
final class Awaited {
    private @Nullable Future<?> current;
    private boolean closed;

    /** Cancels the future at once if nobody waits any more. */
    void set(@Nullable Future<?> next) {
        synchronized (this) {
            if (!closed) {
                current = next;
                return;
            }
        }
        if (next != null) {
            next.cancel(true);
        }
    }

    /** Lets go of what has ended. False if nobody waits any more. */
    synchronized boolean release() {
        current = null;
        return !closed;
    }

    /** Ends the waiting, and gives what is left to cancel. */
    synchronized @Nullable Future<?> close() {
        Future<?> last = current;
        current = null;
        closed = true;
        return last;
    }
}
