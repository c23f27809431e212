package dev.risky.spring.transaction;

import java.util.function.Supplier;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.support.AbstractTransactionStatus;

/** Decides what the outcome of one piece of transactional work means for its transaction. */
final class Verdict {

    private final TransactionStatus status;
    private final boolean readOnly;
    private final Supplier<String> name;
    private final boolean doomedBefore;

    /** To be made before the work starts. */
    Verdict(TransactionStatus status, boolean readOnly, Supplier<String> name) {
        this.status = status;
        this.readOnly = readOnly;
        this.name = name;
        this.doomedBefore = status.isRollbackOnly();
    }

    /** Such work has nothing to undo, so its Err need not harm the transaction that it joined. */
    boolean isReadOnlyGuest() {
        return readOnly && isGuest();
    }

    /** For an Err. */
    void fail() {
        if (!isReadOnlyGuest()) {
            rollBack();
        }
    }

    void rollBack() {
        if (status.hasTransaction()) {
            status.setRollbackOnly();
        }
        if (isGuest()) {
            Journal.open().ifPresent(journal -> journal.recordDoom(name.get()));
        }
    }

    /** For an outcome that promises a commit. Spring would refuse it too, but could not say why. */
    void expectCommit() {
        boolean chosen = status instanceof AbstractTransactionStatus own && own.isLocalRollbackOnly();
        if (doomedBefore || chosen || !status.isRollbackOnly()) {
            return;
        }
        Journal.open().flatMap(Journal::doomedBy).ifPresent(inner -> {
            status.setRollbackOnly();
            throw new UnexpectedRollbackException(
                    name.get() + " cannot commit: " + inner + " joined its transaction and gave an Err,"
                            + " so all of it is rolled back. Return that Err too; or mark the inner method readOnly = true if it only"
                            + " reads, @CommitOnErr if its writes may stay, or NESTED or REQUIRES_NEW to undo only its own work.");
        });
    }

    private boolean isGuest() {
        return status.hasTransaction() && !status.isNewTransaction() && !status.hasSavepoint();
    }
}
