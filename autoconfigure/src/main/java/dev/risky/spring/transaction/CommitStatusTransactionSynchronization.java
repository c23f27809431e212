package dev.risky.spring.transaction;

import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Records whether the current thread's transaction was committed. */
final class CommitStatusTransactionSynchronization implements TransactionSynchronization, TransactedWork.Ending {

    private final TransactionStatus status;
    private final boolean isFinal;
    private boolean wasToCommit;
    private boolean committed;

    private CommitStatusTransactionSynchronization(TransactionStatus status) {
        this.status = status;
        this.isFinal = status.isNewTransaction()
                || (!status.hasTransaction() && !TransactionSynchronizationManager.isActualTransactionActive());
    }

    /** Creates the synchronization. Call this method inside the transaction. */
    static CommitStatusTransactionSynchronization of(TransactionStatus status) {
        CommitStatusTransactionSynchronization completion = new CommitStatusTransactionSynchronization(status);
        if (status.isNewTransaction()
                && !status.isRollbackOnly()
                && TransactionSynchronizationManager.isSynchronizationActive()) {
            TransactionSynchronizationManager.registerSynchronization(completion);
        }
        return completion;
    }

    @Override
    public boolean isFinal() {
        return isFinal;
    }

    @Override
    public boolean hasLasted() {
        return committed || !status.hasTransaction();
    }

    /**
     * Runs before any callback that may throw, and before the taps, which would otherwise wait for the database locks
     * that {@link #afterCompletion} releases.
     */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public void beforeCommit(boolean readOnly) {
        wasToCommit = true;
    }

    /**
     * Records the outcome, and discards the writes of a failed commit. By default,
     * {@code AbstractPlatformTransactionManager.processCommit} does not roll back when a {@code beforeCommit} callback
     * throws a {@code TransactionException}. JDBC would then commit when the connection returns to auto-commit.
     */
    @Override
    public void afterCompletion(int outcome) {
        committed = outcome == STATUS_COMMITTED;
        if (wasToCommit && !committed) {
            JdbcConnections.dropWrites(status);
        }
    }
}
