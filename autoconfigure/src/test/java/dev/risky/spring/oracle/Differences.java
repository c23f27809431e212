package dev.risky.spring.oracle;

import dev.risky.spring.oracle.Declaration.Rule;
import org.springframework.dao.DataAccessException;
import org.springframework.transaction.TransactionStatus;

/** Every intended difference between an Err and an unchecked exception, and between an Ok and a plain value. */
final class Differences {
    /** What is in the cache before a run. */
    static final String OLD = "old";

    /** What the twin of an Err does to its transaction. */
    enum Fate {
        /** The rule: as an unchecked exception. */
        ROLLS_BACK,
        /** Under {@code @CommitOnErr}: it commits, and evicts. */
        COMMITS,
        /** A read-only method that joined: as if it gave {@code Optional.empty()}. */
        LEAVES_ALONE,
        /** A read-only method under open-in-view: as if it gave {@code Optional.empty()}, less what it wrote. */
        DROPS_WRITES
    }

    private Differences() {}

    /** The status is null for a method that is not transactional. */
    static Fate fateOfErr(Declaration method, TransactionStatus status, boolean usesViewsEntityManager) {
        if (method.commitOnErr()) {
            return Fate.COMMITS;
        }
        if (!method.readOnly() || !status.hasTransaction() || status.hasSavepoint()) {
            return Fate.ROLLS_BACK;
        }
        if (!status.isNewTransaction()) {
            return Fate.LEAVES_ALONE;
        }
        return usesViewsEntityManager && !status.isRollbackOnly() ? Fate.DROPS_WRITES : Fate.ROLLS_BACK;
    }

    /** So a checked exception that becomes an Err rolls back, where Spring would commit. */
    static boolean countsAsErr(Declaration method, Exception thrown) {
        boolean isExempt = (method.rule() == Rule.NO_ROLLBACK_FOR_CHECKED && thrown instanceof Thrown.Checked)
                || (method.rule() == Rule.NO_ROLLBACK_FOR_UNCHECKED && thrown instanceof Thrown.Unchecked);
        return method.risky() && (method.commitOnErr() || !isExempt);
    }

    static boolean alwaysRollsBack(Exception thrown) {
        return thrown instanceof DataAccessException;
    }

    /** Elsewhere, an early return is an unchecked exception on its way to an enclosing method. */
    static boolean takesEarlyReturn(Declaration method) {
        return method.shape().namesResult()
                && (method.risky()
                        || method.tapped()
                        || method.propagation() != null
                        || method.caching() != Declaration.Caching.NONE);
    }

    /** Spring keeps a plain value whose work was rolled back. Of an Ok, at most the entry from before is left. */
    static boolean mayOutliveRollback(String entry) {
        return entry.equals(OLD);
    }
}
