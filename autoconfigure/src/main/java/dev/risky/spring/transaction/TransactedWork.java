package dev.risky.spring.transaction;

import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.transaction.TransactionStatus;

/**
 * Gives one piece of work access to its transaction, whether the transaction is bound to a thread or to Reactor's
 * context.
 */
interface TransactedWork {
    TransactionStatus status();

    /** Returns Risky's state for the transaction, or empty outside a transaction. */
    Optional<ResultTransactionSynchronization> transactionState();

    /** Makes sure that the transaction which the work joined is not committed. */
    void markRollbackOnly(String method, Supplier<Object> error);

    /** Starts to watch how the transaction ends. Call this method inside the transaction, once the work is done. */
    Ending watchEnd();

    /**
     * Tells whether a transaction was committed. An exception from the commit does not tell, because a callback may
     * throw after the commit.
     */
    interface Ending {
        /** Returns whether no enclosing transaction can undo the work. */
        boolean isFinal();

        boolean hasLasted();
    }

    /** Work in the transaction that is bound to the current thread. */
    record OnThread(TransactionStatus status) implements TransactedWork {
        @Override
        public Optional<ResultTransactionSynchronization> transactionState() {
            return ResultTransactionSynchronization.open();
        }

        @Override
        public void markRollbackOnly(String method, Supplier<Object> error) {
            if (transactionState()
                    .filter(state -> state.recordRollbackOnly(method))
                    .isPresent()) {
                LateRollbackTransactionSynchronization.register(method, error);
            }
        }

        @Override
        public Ending watchEnd() {
            return CommitStatusTransactionSynchronization.of(status);
        }
    }
}
