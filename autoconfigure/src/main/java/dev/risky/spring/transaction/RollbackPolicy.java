package dev.risky.spring.transaction;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.SafeLog;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.support.AbstractTransactionStatus;
import org.springframework.transaction.support.ResourceHolderSupport;

/** Decides what the outcome of one piece of transactional work means for its transaction. */
final class RollbackPolicy {

    private static final SafeLog log = SafeLog.of(RollbackPolicy.class);

    private final boolean readOnly;
    private final Supplier<String> name;
    private final List<ResourceHolderSupport> openViews;
    private EntityChanges changes = EntityChanges.UNWATCHED;
    private @Nullable TransactedWork work;

    /** Call this constructor before the transaction begins. */
    RollbackPolicy(boolean readOnly, Supplier<String> name) {
        this.readOnly = readOnly;
        this.name = name;
        this.openViews = readOnly ? EntityChanges.idleEntityManagers() : List.of();
    }

    /**
     * Starts to watch read-only work for entity changes. Call this method inside the transaction before the work, and
     * close the returned watcher after the work.
     */
    EntityChanges watchEntities(TransactionStatus status, Object... arguments) {
        if (readOnly && status.hasTransaction() && (!status.isNewTransaction() || isInOpenView())) {
            changes = EntityChanges.watch(arguments, status.isNewTransaction());
        }
        return changes;
    }

    void begin(TransactedWork work) {
        this.work = work;
    }

    /**
     * Applies an Err to the transaction.
     *
     * @param commits whether {@code @CommitOnErr} or {@code noRollbackFor} names the error
     * @return true if the transaction may continue, or false if the work is rolled back
     */
    boolean settleErr(boolean commits, Supplier<Object> error) {
        if (commits ? canCommit() : trySkipRollback()) {
            return true;
        }
        rollBack(error);
        return false;
    }

    void rollBack(Supplier<Object> error) {
        if (status().hasTransaction()) {
            status().setRollbackOnly();
        }
        if (isParticipant()) {
            work().markRollbackOnly(name.get(), error);
        }
    }

    /**
     * Throws if the outcome promises a commit but a participant's Err has marked the transaction rollback-only. Spring
     * would reject the commit too, but could not say why.
     */
    void expectCommit() {
        if (isParticipant() || !isRollbackOnly() || isLocalRollbackOnly()) {
            return;
        }
        work().transactionState()
                .flatMap(ResultTransactionSynchronization::markedRollbackOnlyBy)
                .ifPresent(inner -> {
                    status().setRollbackOnly();
                    throw new UnexpectedRollbackException(
                            name.get() + " cannot commit: " + inner + " joined its transaction and gave an Err,"
                                    + " so all of it is rolled back. Return that Err too; or mark the inner method readOnly = true if it only"
                                    + " reads, @CommitOnErr if its writes may stay, or NESTED or REQUIRES_NEW to undo only its own work.");
                });
    }

    private boolean canCommit() {
        expectCommit();
        if (isRollbackOnly() && !isLocalRollbackOnly()) {
            log.warn(
                    name.get()
                            + " gave an Err that is to be committed, but an exception has marked its transaction rollback-only: nothing is committed.");
        }
        return !isRollbackOnly();
    }

    /**
     * Tries to handle an Err from read-only work without a rollback, and returns whether that succeeded. Read-only work
     * has nothing to undo, so its Err need not mark a joined transaction rollback-only, nor detach the entities that
     * the request has loaded. If the work has its own transaction, any writes are discarded on the JDBC connection.
     * Work that has changed an entity does not count as read-only, whatever it declared.
     */
    private boolean trySkipRollback() {
        if (!readOnly || changes.hasChanged()) {
            return false;
        }
        if (isParticipant()) {
            return true;
        }
        boolean dropped = status().isNewTransaction()
                && !isRollbackOnly()
                && isInOpenView()
                && JdbcConnections.dropWrites(status());
        if (dropped) {
            work().transactionState().ifPresent(ResultTransactionSynchronization::undoAll);
        }
        return dropped;
    }

    /**
     * Returns whether the transaction uses an entity manager that outlives it. A rollback would detach every entity
     * that this entity manager has loaded.
     */
    private boolean isInOpenView() {
        return openViews.stream().anyMatch(ResourceHolderSupport::isSynchronizedWithTransaction);
    }

    private boolean isRollbackOnly() {
        return status().hasTransaction() && status().isRollbackOnly();
    }

    private boolean isLocalRollbackOnly() {
        return status() instanceof AbstractTransactionStatus own && own.isLocalRollbackOnly();
    }

    private boolean isParticipant() {
        return status().hasTransaction() && !status().isNewTransaction() && !status().hasSavepoint();
    }

    private TransactionStatus status() {
        return work().status();
    }

    private TransactedWork work() {
        return requireNonNull(work);
    }
}
