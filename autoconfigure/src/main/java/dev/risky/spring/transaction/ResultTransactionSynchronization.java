package dev.risky.spring.transaction;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.compat.ForeignMember;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Holds Risky's state for the current transaction: which method marked it rollback-only, and which actions wait for its
 * end.
 */
final class ResultTransactionSynchronization implements TransactionSynchronization {

    /** Spares most calls a search. The reference is weak, so that a thread keeps nothing of a transaction that has ended. */
    private static final ThreadLocal<WeakReference<ResultTransactionSynchronization>> LAST_FOUND = new ThreadLocal<>();

    private final List<PendingWork> entries = new ArrayList<>();
    private final IdentityHashMap<Object, Integer> entriesAtSavepoint = new IdentityHashMap<>();
    private @Nullable String markedRollbackOnlyBy;
    private @Nullable PendingWork rollbackOnlyMark;
    private @Nullable PendingWork current;

    /**
     * Finds or registers the current transaction's instance. Returns empty outside a transaction, and once the
     * transaction has ended.
     */
    static Optional<ResultTransactionSynchronization> open() {
        if (!TransactionSynchronizationManager.isActualTransactionActive()
                || !TransactionSynchronizationManager.isSynchronizationActive()) {
            return Optional.empty();
        }
        Set<?> registered =
                (Set<?>) ((ThreadLocal<?>) requireNonNull(ForeignMember.TRANSACTION_SYNCHRONIZATIONS.get(null))).get();
        WeakReference<ResultTransactionSynchronization> last = LAST_FOUND.get();
        ResultTransactionSynchronization found = last == null ? null : last.get();
        if (found == null || !registered.contains(found)) {
            found = registered.stream()
                    .filter(ResultTransactionSynchronization.class::isInstance)
                    .map(ResultTransactionSynchronization.class::cast)
                    .findFirst()
                    .orElseGet(ResultTransactionSynchronization::new);
            TransactionSynchronizationManager.registerSynchronization(found);
            LAST_FOUND.set(new WeakReference<>(found));
        }
        return Optional.of(found);
    }

    synchronized PendingWork workSoFar() {
        if (current == null || current.isUndone() || current.hasEnded()) {
            current = new PendingWork();
            entries.add(current);
        }
        return current;
    }

    /** Records the method that marked the transaction rollback-only. Returns false if an earlier mark still applies. */
    synchronized boolean recordRollbackOnly(String method) {
        boolean isFirst = markedRollbackOnlyBy().isEmpty();
        if (isFirst) {
            markedRollbackOnlyBy = method;
            rollbackOnlyMark = workSoFar();
        }
        return isFirst;
    }

    synchronized Optional<String> markedRollbackOnlyBy() {
        return rollbackOnlyMark == null || rollbackOnlyMark.isUndone()
                ? Optional.empty()
                : Optional.ofNullable(markedRollbackOnlyBy);
    }

    void undoAll() {
        undoFrom(0);
    }

    private synchronized void undoFrom(int first) {
        entries.subList(first, entries.size()).forEach(PendingWork::undo);
    }

    @Override
    public synchronized void savepoint(Object savepoint) {
        entriesAtSavepoint.put(savepoint, entries.size());
        current = null;
    }

    /**
     * Marks the work since the savepoint as undone. An unknown savepoint was set before this synchronization was
     * registered, so it precedes every entry.
     */
    @Override
    public void savepointRollback(Object savepoint) {
        undoFrom(entriesAtSavepoint.getOrDefault(savepoint, 0));
    }

    @Override
    public void afterCompletion(int status) {
        if (status != STATUS_COMMITTED) {
            undoAll();
        } else {
            entries.forEach(PendingWork::leaveOut);
        }
        List.copyOf(entries).forEach(PendingWork::end);
    }
}
