package dev.risky.spring.transaction;

import static org.springframework.transaction.support.TransactionSynchronization.STATUS_COMMITTED;
import static org.springframework.transaction.support.TransactionSynchronization.STATUS_ROLLED_BACK;
import static org.springframework.transaction.support.TransactionSynchronization.STATUS_UNKNOWN;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;

/**
 * Tracks the transactions of a manager that has {@code SYNCHRONIZATION_NEVER}, as the Kafka and JMS managers do. No
 * synchronization can be registered with such a manager, so taps and caches learn from this listener how its
 * transactions end.
 */
enum UnsynchronizedTransactionListener implements TransactionExecutionListener {
    INSTANCE;

    private record Open(
            TransactionExecution transaction,
            ResultTransactionSynchronization transactionState,
            @Nullable Open outer) {}

    private static final ThreadLocal<Open> INNERMOST = new ThreadLocal<>();

    /** Returns the state of this thread's innermost unsynchronized transaction, or empty if there is none. */
    static Optional<ResultTransactionSynchronization> currentTransactionState() {
        return Optional.ofNullable(INNERMOST.get()).map(Open::transactionState);
    }

    @Override
    public void afterBegin(TransactionExecution transaction, @Nullable Throwable failure) {
        if (failure == null && transaction.isNewTransaction()) {
            INNERMOST.set(new Open(transaction, new ResultTransactionSynchronization(), INNERMOST.get()));
        }
    }

    @Override
    public void afterCommit(TransactionExecution transaction, @Nullable Throwable failure) {
        end(transaction, failure == null ? STATUS_COMMITTED : STATUS_UNKNOWN);
    }

    @Override
    public void afterRollback(TransactionExecution transaction, @Nullable Throwable failure) {
        end(transaction, STATUS_ROLLED_BACK);
    }

    private static void end(TransactionExecution transaction, int status) {
        Open open = INNERMOST.get();
        if (open != null && open.transaction().equals(transaction)) {
            INNERMOST.set(open.outer());
            open.transactionState().afterCompletion(status);
        }
    }
}
