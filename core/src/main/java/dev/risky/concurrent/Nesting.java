package dev.risky.concurrent;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;

/**
 * Keeps the stack constant. A future that is completed from another's callback runs its own callbacks deeper down,
 * so at some depth actions take turns instead.
 */
final class Nesting {

    private static final int DEEPEST = 32;
    private static final ThreadLocal<Nesting> OF_THREAD = new ThreadLocal<>();

    private final Queue<Runnable> putOff = new ArrayDeque<>(1);
    private int depth;

    private Nesting() {}

    /** The action must not throw. */
    static void run(Runnable action) {
        Nesting nesting = OF_THREAD.get();
        if (nesting == null) {
            nesting = new Nesting();
            OF_THREAD.set(nesting);
        }
        nesting.putOff.add(action);
        if (nesting.depth < DEEPEST) {
            nesting.runUntil(() -> false);
        }
    }

    /** For a thread that is about to wait, perhaps for something that it has put off. */
    static void catchUp(Future<?> wanted) {
        Nesting nesting = wanted.isDone() ? null : OF_THREAD.get();
        if (nesting != null) {
            nesting.runUntil(wanted::isDone);
        }
    }

    private void runUntil(BooleanSupplier isEnough) {
        depth++;
        try {
            while (!putOff.isEmpty() && !isEnough.getAsBoolean()) {
                putOff.remove().run();
            }
        } finally {
            if (--depth == 0) {
                OF_THREAD.remove();
            }
        }
    }
}
