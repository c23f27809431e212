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
final class Verdict {

    private static final SafeLog log = SafeLog.of(Verdict.class);

    private final boolean readOnly;
    private final Supplier<String> name;
    private final List<ResourceHolderSupport> openViews;
    private EntityChanges changes = EntityChanges.UNWATCHED;
    private @Nullable TransactedWork work;

    /** To be made before the transaction begins. */
    Verdict(boolean readOnly, Supplier<String> name) {
        this.readOnly = readOnly;
        this.name = name;
        this.openViews = readOnly ? EntityChanges.idleEntityManagers() : List.of();
    }

    /** Call this inside the transaction before the work, and close what it gives after the work. */
    EntityChanges watchEntities(TransactionStatus status, Object... arguments) {
        if (readOnly && status.hasTransaction() && (!status.isNewTransaction() || isInOpenView())) {
            changes = EntityChanges.watch(arguments, status.isNewTransaction());
        }
        return changes;
    }

    void begin(TransactedWork work) {
        this.work = work;
    }

    /** For an Err, which {@code @CommitOnErr} or {@code noRollbackFor} may name. True if the transaction is left to go on. */
    boolean settleErr(boolean commits, Supplier<Object> error) {
        if (commits ? canCommit() : leavesUnharmed()) {
            return true;
        }
        rollBack(error);
        return false;
    }

    void rollBack(Supplier<Object> error) {
        if (status().hasTransaction()) {
            status().setRollbackOnly();
        }
        if (isGuest()) {
            work().doom(name.get(), error);
        }
    }

    /** For an outcome that promises a commit. Spring would refuse it too, but could not say why. */
    void expectCommit() {
        if (isGuest() || !isDoomed() || isChosenRollback()) {
            return;
        }
        work().journal().flatMap(Journal::doomedBy).ifPresent(inner -> {
            status().setRollbackOnly();
            throw new UnexpectedRollbackException(
                    name.get() + " cannot commit: " + inner + " joined its transaction and gave an Err,"
                            + " so all of it is rolled back. Return that Err too; or mark the inner method readOnly = true if it only"
                            + " reads, @CommitOnErr if its writes may stay, or NESTED or REQUIRES_NEW to undo only its own work.");
        });
    }

    private boolean canCommit() {
        expectCommit();
        if (isDoomed() && !isChosenRollback()) {
            log.warn(
                    name.get()
                            + " gave an Err that is to be committed, but an exception has doomed its transaction: nothing is committed.");
        }
        return !isDoomed();
    }

    /**
     * Read-only work has nothing to undo, so its Err need not harm the transaction that it joined, nor detach what the
     * request has loaded. In a transaction of its own, whatever it wrote all the same is dropped.
     * Work that has changed an entity was not read-only, whatever it declared.
     */
    private boolean leavesUnharmed() {
        if (!readOnly || changes.hasChanged()) {
            return false;
        }
        if (isGuest()) {
            return true;
        }
        boolean dropped =
                status().isNewTransaction() && !isDoomed() && isInOpenView() && Connections.dropWrites(status());
        if (dropped) {
            work().journal().ifPresent(Journal::undoAll);
        }
        return dropped;
    }

    /** Whether the transaction has taken an entity manager that outlives it. A rollback detaches all that this has loaded. */
    private boolean isInOpenView() {
        return openViews.stream().anyMatch(ResourceHolderSupport::isSynchronizedWithTransaction);
    }

    private boolean isDoomed() {
        return status().hasTransaction() && status().isRollbackOnly();
    }

    private boolean isChosenRollback() {
        return status() instanceof AbstractTransactionStatus own && own.isLocalRollbackOnly();
    }

    private boolean isGuest() {
        return status().hasTransaction() && !status().isNewTransaction() && !status().hasSavepoint();
    }

    private TransactionStatus status() {
        return work().status();
    }

    private TransactedWork work() {
        return requireNonNull(work);
    }
}
