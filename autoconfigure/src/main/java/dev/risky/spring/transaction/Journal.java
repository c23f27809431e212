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

    private static final class Entry {
        final CompletableFuture<Boolean> committed = new CompletableFuture<>();
        boolean undone;
    }

    private final List<Entry> entries = new ArrayList<>();
    private final IdentityHashMap<Object, Integer> entriesAtSavepoint = new IdentityHashMap<>();
    private @Nullable String doomedBy;
    private @Nullable Entry doom;

    private Journal() {}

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

    /** Completes when the transaction ends: with true if the work done up to now is committed. */
    CompletableFuture<Boolean> outcomeOfWorkSoFar() {
        return newEntry().committed;
    }

    void recordDoom(String method) {
        if (doomedBy().isEmpty()) {
            doomedBy = method;
            doom = newEntry();
        }
    }

    Optional<String> doomedBy() {
        return doom == null || doom.undone ? Optional.empty() : Optional.ofNullable(doomedBy);
    }

    private Entry newEntry() {
        Entry entry = new Entry();
        entries.add(entry);
        return entry;
    }

    @Override
    public void savepoint(Object savepoint) {
        entriesAtSavepoint.put(savepoint, entries.size());
    }

    /** A savepoint that this has not seen is older than all its entries. */
    @Override
    public void savepointRollback(Object savepoint) {
        entries.subList(entriesAtSavepoint.getOrDefault(savepoint, 0), entries.size())
                .forEach(entry -> entry.undone = true);
    }

    @Override
    public void afterCompletion(int status) {
        entries.forEach(entry -> entry.committed.complete(status == STATUS_COMMITTED && !entry.undone));
    }
}
