package dev.risky.spring.transaction;

import dev.risky.Result;
import java.util.function.Supplier;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Stops the commit of a transaction that an Err doomed from inside a {@code beforeCommit} callback. By then Spring has
 * looked at the rollback-only flag for the last time that counts, and only an exception makes it roll back.
 */
final class LateDoom implements TransactionSynchronization {

    enum Listener implements TransactionExecutionListener {
        INSTANCE;

        @Override
        public void beforeCommit(TransactionExecution transaction) {
            if (transaction.isNewTransaction()
                    && transaction.isRollbackOnly()
                    && TransactionSynchronizationManager.isSynchronizationActive()) {
                for (TransactionSynchronization each : TransactionSynchronizationManager.getSynchronizations()) {
                    if (each instanceof LateDoom doom && doom.isLate) {
                        doom.raise();
                    }
                }
            }
        }
    }

    private final String method;
    private final Supplier<Object> error;
    private boolean isLate = true;

    private LateDoom(String method, Supplier<Object> error) {
        this.method = method;
        this.error = error;
    }

    /** For any Err that dooms the current transaction. */
    static void register(String method, Supplier<Object> error) {
        TransactionSynchronizationManager.registerSynchronization(new LateDoom(method, error));
    }

    /** Spring calls only the callbacks that it had when it began to call them. */
    @Override
    public void beforeCommit(boolean readOnly) {
        isLate = false;
    }

    /** As the exception that the Err replaces would have left the callback. */
    @SuppressWarnings("CheckReturnValue") // It throws.
    private void raise() {
        Result.err(error.get()).expect(method + " joined the transaction just before its commit, and gave an Err");
    }
}
