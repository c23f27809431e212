package dev.risky.process;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Keeps the time while the calling thread is in a listener. When the run is over, it interrupts that listener and
 * stops the program, from a thread that starts with the first line.
 */
final class Watch implements AutoCloseable {

    private final Thread caller = Thread.currentThread();
    private final BooleanSupplier isLate;
    private final Runnable stop;

    private boolean isStarted;
    private boolean isListening;
    private boolean hasInterrupted;
    private volatile boolean isClosed;

    Watch(BooleanSupplier isLate, Runnable stop) {
        this.isLate = isLate;
        this.stop = stop;
    }

    /** False, and shows nothing, once the run is over. */
    boolean show(String line, Consumer<? super String> listener) {
        if (!enter()) {
            return false;
        }
        try {
            listener.accept(line);
        } catch (RuntimeException thrown) {
            if (!leave()) {
                throw thrown;
            }
        } finally {
            leave();
        }
        return true;
    }

    @Override
    public void close() {
        isClosed = true;
    }

    private boolean isOver() {
        return caller.isInterrupted() || isLate.getAsBoolean();
    }

    private synchronized boolean enter() {
        isListening = !isOver();
        if (isListening && !isStarted) {
            isStarted = true;
            Thread watcher = new Thread(this::watch, "risky-watch");
            watcher.setDaemon(true);
            watcher.start();
        }
        return isListening;
    }

    /** Takes its own interrupt back, and tells whether there was one. */
    private synchronized boolean leave() {
        if (isListening && hasInterrupted) {
            Thread.interrupted();
        }
        isListening = false;
        return hasInterrupted;
    }

    private void watch() {
        while (!isClosed) {
            LockSupport.parkNanos(MILLISECONDS.toNanos(10));
            if (interruptIfOver()) {
                stop.run();
                return;
            }
        }
    }

    private synchronized boolean interruptIfOver() {
        if (!isListening || !isOver()) {
            return false;
        }
        hasInterrupted = !caller.isInterrupted();
        caller.interrupt();
        return true;
    }
}
