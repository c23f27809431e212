package dev.risky.spring.transaction;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** What Risky remembers about the current transaction: who doomed it, and who waits for its end. */
final class Journal implements TransactionSynchronization {

    /** The work that was done up to some moment. */
    static final class Entry {

        /** Completes when the transaction ends. */
        final CompletableFuture<Boolean> committed = new CompletableFuture<>();

        /** Completes at once when the work is rolled back, which for a savepoint is before that end. */
        final CompletableFuture<Boolean> undone = new CompletableFuture<>();

        /** Completes when the transaction has committed without this work. */
        final CompletableFuture<Boolean> leftOut = new CompletableFuture<>();
    }

    private final List<Entry> entries = new ArrayList<>();
    private final IdentityHashMap<Object, Integer> entriesAtSavepoint = new IdentityHashMap<>();
    private @Nullable String doomedBy;
    private @Nullable Entry doom;

    /** Empty outside a transaction, and once it has ended. */
    static Optional<Journal> open() {
        if (!TransactionSynchronizationManager.isActualTransactionActive()
                || !TransactionSynchronizationManager.isSynchronizationActive()) {
            return Optional.empty();
        }
        return existing().or(() -> {
            Journal journal = new Journal();
            TransactionSynchronizationManager.registerSynchronization(journal);
            return Optional.of(journal);
        });
    }

    private static Optional<Journal> existing() {
        return TransactionSynchronizationManager.getSynchronizations().stream()
                .filter(Journal.class::isInstance)
                .map(Journal.class::cast)
                .findFirst();
    }

    synchronized Entry workSoFar() {
        Entry entry = new Entry();
        entries.add(entry);
        return entry;
    }

    /** False if it is doomed already. */
    synchronized boolean recordDoom(String method) {
        boolean isFirst = doomedBy().isEmpty();
        if (isFirst) {
            doomedBy = method;
            doom = workSoFar();
        }
        return isFirst;
    }

    synchronized Optional<String> doomedBy() {
        return doom == null || doom.undone.isDone() ? Optional.empty() : Optional.ofNullable(doomedBy);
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

    /** A savepoint that this has not seen is older than all its entries. */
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
