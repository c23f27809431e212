package dev.risky.spring.transaction;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Holds Risky's state for the current transaction: which method marked it rollback-only, and which actions wait for its
 * end.
 */
final class ResultTransactionSynchronization implements TransactionSynchronization {

    /** Tracks the outcome of the work that was done up to the moment when the entry was created. */
    static final class Entry {

        /** Completes when the transaction ends, with true if this work was committed. */
        final CompletableFuture<Boolean> committed = new CompletableFuture<>();

        /** Completes as soon as the work is rolled back. With a savepoint, that happens before the transaction ends. */
        final CompletableFuture<Boolean> undone = new CompletableFuture<>();

        /** Completes when the transaction has committed without this work. */
        final CompletableFuture<Boolean> leftOut = new CompletableFuture<>();
    }

    private final List<Entry> entries = new ArrayList<>();
    private final IdentityHashMap<Object, Integer> entriesAtSavepoint = new IdentityHashMap<>();
    private @Nullable String markedRollbackOnlyBy;
    private @Nullable Entry rollbackOnlyMark;

    /**
     * Finds or registers the current transaction's instance. Returns empty outside a transaction, and once the
     * transaction has ended.
     */
    static Optional<ResultTransactionSynchronization> open() {
        if (!TransactionSynchronizationManager.isActualTransactionActive()
                || !TransactionSynchronizationManager.isSynchronizationActive()) {
            return Optional.empty();
        }
        for (TransactionSynchronization each : TransactionSynchronizationManager.getSynchronizations()) {
            if (each instanceof ResultTransactionSynchronization existing) {
                return Optional.of(existing);
            }
        }
        ResultTransactionSynchronization created = new ResultTransactionSynchronization();
        TransactionSynchronizationManager.registerSynchronization(created);
        return Optional.of(created);
    }

    synchronized Entry workSoFar() {
        Entry entry = new Entry();
        entries.add(entry);
        return entry;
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
        return rollbackOnlyMark == null || rollbackOnlyMark.undone.isDone()
                ? Optional.empty()
                : Optional.ofNullable(markedRollbackOnlyBy);
    }

    void undoAll() {
        undoFrom(0);
    }

    private synchronized void undoFrom(int first) {
        entries.subList(first, entries.size()).forEach(entry -> entry.undone.complete(true));
    }

    @Override
    public synchronized void savepoint(Object savepoint) {
        entriesAtSavepoint.put(savepoint, entries.size());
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
            entries.stream().filter(entry -> entry.undone.isDone()).forEach(entry -> entry.leftOut.complete(true));
        }
        entries.forEach(entry -> entry.committed.complete(!entry.undone.isDone()));
    }
}
