package dev.risky.spring.transaction;

import dev.risky.spring.SafeLog;
import dev.risky.spring.compat.TransactionCalls;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.support.AbstractTransactionStatus;

/**
 * Explains a commit that fails because of a participant's Err. A caller that returns no Result has no advice of
 * Risky's, and gets Spring's own {@code UnexpectedRollbackException}, which names nobody.
 */
enum UnexpectedRollbackListener implements TransactionExecutionListener {
    INSTANCE;

    private static final SafeLog log = SafeLog.of(UnexpectedRollbackListener.class);

    /** The managers for JPA and JTA try to commit a rollback-only transaction, and let their provider refuse. */
    @Override
    public void beforeCommit(TransactionExecution transaction) {
        explain(transaction, () -> true);
    }

    /** The other managers roll such a transaction back themselves. */
    @Override
    public void beforeRollback(TransactionExecution transaction) {
        explain(transaction, TransactionCalls::isCommitRequested);
    }

    private static void explain(TransactionExecution transaction, BooleanSupplier commitRequested) {
        if (transaction instanceof AbstractTransactionStatus status
                && status.isNewTransaction()
                && status.isGlobalRollbackOnly()
                && !status.isLocalRollbackOnly()) {
            log.guard(
                    "explain a rollback",
                    () -> LateRollbackTransactionSynchronization.describeLatest()
                            .filter(err -> commitRequested.getAsBoolean())
                            .ifPresent(err -> warn(Objects.toString(status.getTransactionName(), ""), err)));
        }
    }

    private static void warn(String name, String err) {
        log.warn((name.isEmpty() ? "A transaction" : "The transaction of " + name) + " cannot commit: " + err
                + ". Pass that Err on, as with unwrap(); or give the inner method readOnly = true, @CommitOnErr,"
                + " NESTED or REQUIRES_NEW.");
    }
}
