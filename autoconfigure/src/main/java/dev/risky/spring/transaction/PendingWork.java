package dev.risky.spring.transaction;

import dev.risky.spring.SafeLog;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;

/**
 * Tracks what becomes of one stretch of a transaction's work, which is committed or rolled back as a whole. A savepoint
 * or a rollback begins a new stretch. Calls that register no action cost it nothing.
 */
final class PendingWork {

    private final Queue<Runnable> onUndo = new ArrayDeque<>();
    private final List<Runnable> onLeftOut = new ArrayList<>();
    private final Queue<Consumer<Boolean>> onEnd = new ArrayDeque<>();
    private volatile boolean undone;
    private volatile boolean ended;

    boolean isUndone() {
        return undone;
    }

    boolean hasEnded() {
        return ended;
    }

    boolean isCommitted() {
        return ended && !undone;
    }

    /** Runs the action when the transaction has ended, with true if this work was committed. */
    void whenEnded(Consumer<Boolean> action) {
        synchronized (this) {
            if (!ended) {
                onEnd.add(action);
                return;
            }
        }
        action.accept(isCommitted());
    }

    /** Runs the action as soon as this work is rolled back, and again if the transaction then commits without it. */
    void whenUndone(Runnable action) {
        boolean isLate;
        synchronized (this) {
            isLate = undone;
            if (!ended) {
                onLeftOut.add(action);
            }
            if (!ended && !undone) {
                onUndo.add(action);
            }
        }
        if (isLate) {
            run(action);
        }
    }

    void undo() {
        List<Runnable> actions;
        synchronized (this) {
            undone = undone || !ended;
            actions = List.copyOf(onUndo);
            onUndo.clear();
        }
        actions.forEach(PendingWork::run);
    }

    /** Repeats the actions for a rollback, if this work is undone although the transaction has committed. */
    void leaveOut() {
        List<Runnable> actions;
        synchronized (this) {
            actions = undone ? List.copyOf(onLeftOut) : List.of();
            onLeftOut.clear();
        }
        actions.forEach(PendingWork::run);
    }

    void end() {
        List<Consumer<Boolean>> actions;
        synchronized (this) {
            ended = true;
            actions = List.copyOf(onEnd);
            onEnd.clear();
            onUndo.clear();
        }
        actions.forEach(action -> run(() -> action.accept(isCommitted())));
    }

    /** One action must not keep the others from running, or fail the transaction's callback. */
    private static void run(Runnable action) {
        SafeLog.of(PendingWork.class).guard("run an action that waited for a transaction", action);
    }
}
