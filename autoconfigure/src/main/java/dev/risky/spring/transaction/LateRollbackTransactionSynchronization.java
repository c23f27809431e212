package dev.risky.spring.transaction;

import dev.risky.Result;
import dev.risky.spring.problem.ErrorCatalogue;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Stops the commit of a transaction that an Err marked rollback-only from inside a {@code beforeCommit} callback.
 * {@code AbstractPlatformTransactionManager.commit} checks the rollback-only flag before it runs those callbacks, so
 * afterwards only an exception makes it roll back.
 */
final class LateRollbackTransactionSynchronization implements TransactionSynchronization {

    enum Listener implements TransactionExecutionListener {
        INSTANCE;

        @Override
        public void beforeCommit(TransactionExecution transaction) {
            if (transaction.isNewTransaction()
                    && transaction.isRollbackOnly()
                    && TransactionSynchronizationManager.isSynchronizationActive()) {
                for (TransactionSynchronization each : TransactionSynchronizationManager.getSynchronizations()) {
                    if (each instanceof LateRollbackTransactionSynchronization synchronization
                            && synchronization.isLate) {
                        synchronization.throwError();
                    }
                }
            }
        }
    }

    private final String method;
    private final Supplier<Object> error;
    private boolean isLate = true;

    private LateRollbackTransactionSynchronization(String method, Supplier<Object> error) {
        this.method = method;
        this.error = error;
    }

    /** Registers an instance. Call this method for every Err that marks the current transaction rollback-only. */
    static void register(String method, Supplier<Object> error) {
        TransactionSynchronizationManager.registerSynchronization(
                new LateRollbackTransactionSynchronization(method, error));
    }

    /** Names the method and the code of the Err that has marked the current transaction rollback-only, if one has. */
    static Optional<String> describeLatest() {
        return TransactionSynchronizationManager.isSynchronizationActive()
                ? TransactionSynchronizationManager.getSynchronizations().stream()
                        .filter(LateRollbackTransactionSynchronization.class::isInstance)
                        .map(LateRollbackTransactionSynchronization.class::cast)
                        .reduce((earlier, later) -> later)
                        .map(latest -> latest.method + " joined it and gave the Err "
                                + ErrorCatalogue.ofAnnotations()
                                        .codeOf(latest.error.get())
                                        .replaceAll("\\R", " "))
                : Optional.empty();
    }

    /**
     * Records that the Err came in time. {@code TransactionSynchronizationUtils.triggerBeforeCommit} iterates over a
     * snapshot, so this method runs only if the synchronization was registered before the commit began. Otherwise the
     * Err came from another {@code beforeCommit} callback, and the listener must throw.
     */
    @Override
    public void beforeCommit(boolean readOnly) {
        isLate = false;
    }

    /** Throws the error, just as the exception that the Err replaces would have propagated from the callback. */
    @SuppressWarnings("CheckReturnValue") // expect() always throws for an Err.
    private void throwError() {
        Result.err(error.get()).expect(method + " joined the transaction just before its commit, and gave an Err");
    }
}
