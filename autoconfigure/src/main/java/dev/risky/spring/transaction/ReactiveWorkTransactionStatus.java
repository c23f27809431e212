package dev.risky.spring.transaction;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.support.AbstractTransactionStatus;

/**
 * Represents one piece of work in a reactive transaction. Spring's reactive advice exposes no
 * {@code TransactionStatus}, so this class is also the status, and the code that created it applies its rollback-only
 * flag to the real transaction.
 */
final class ReactiveWorkTransactionStatus extends AbstractTransactionStatus
        implements TransactedWork, TransactedWork.Ending {
    private final @Nullable ReactiveResultTransactionSynchronization bound;
    private final boolean isNew;
    private final boolean isNested;
    private final @Nullable PendingWork start;

    /** Call this constructor inside the transaction, before the work starts. */
    ReactiveWorkTransactionStatus(Object context, boolean isNew, boolean isNested) {
        this.bound = ReactiveResultTransactionSynchronization.open(context).orElse(null);
        this.isNew = isNew && !isNested && bound != null;
        this.isNested = isNested;
        if (isNested) {
            transactionState().ifPresent(state -> state.savepoint(this));
        }
        this.start = this.isNew ? transactionState().orElseThrow().workSoFar() : null;
    }

    /**
     * Records that the work has ended. A rollback to a savepoint must be recorded here, because Spring's reactive
     * {@code TransactionSynchronization} has no callback for savepoints.
     */
    void leave(boolean rollsBack) {
        if (isNested && rollsBack) {
            transactionState().ifPresent(state -> state.savepointRollback(this));
        } else if (isNew && bound != null && !rollsBack) {
            bound.checkLast();
        }
    }

    /** Returns what tracks the transaction that this work has begun, or null if it has begun none. */
    @Nullable
    PendingWork ownTransaction() {
        return start;
    }

    @Override
    public TransactionStatus status() {
        return this;
    }

    @Override
    public Optional<ResultTransactionSynchronization> transactionState() {
        return Optional.ofNullable(bound).map(found -> found.transactionState);
    }

    @Override
    public void markRollbackOnly(String method, Supplier<Object> error) {
        requireNonNull(bound).markRollbackOnly(method, error);
    }

    @Override
    public Ending watchEnd() {
        return this;
    }

    @Override
    public boolean isFinal() {
        return isNew || bound == null;
    }

    @Override
    public boolean hasLasted() {
        return bound == null || (start != null && start.isCommitted());
    }

    @Override
    public boolean hasTransaction() {
        return bound != null;
    }

    @Override
    public boolean isNewTransaction() {
        return isNew;
    }

    @Override
    public boolean hasSavepoint() {
        return isNested;
    }

    @Override
    public boolean isGlobalRollbackOnly() {
        return transactionState()
                .flatMap(ResultTransactionSynchronization::markedRollbackOnlyBy)
                .isPresent();
    }
}
