package dev.risky.spring.transaction;

import dev.risky.ErrException;
import dev.risky.Result;
import dev.risky.spring.plan.CallState;
import dev.risky.spring.plan.ReturnShape;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.interceptor.NoRollbackRuleAttribute;
import org.springframework.transaction.interceptor.RuleBasedTransactionAttribute;
import org.springframework.transaction.interceptor.TransactionAttribute;

/** Tells one transaction what a method's outcome means, and the call what became of its work. */
final class Settlement {
    private final TransactionAttribute attribute;
    private final CallState state;
    private final Verdict verdict;

    /** Set once the method has ended in a way that concerns Risky. */
    private TransactedWork.@Nullable Ending ending;

    /** To be made before the transaction begins. */
    Settlement(TransactionAttribute attribute, CallState state) {
        this.attribute = attribute;
        this.state = state;
        this.verdict = new Verdict(attribute.isReadOnly(), state.plan()::name);
        state.begin();
    }

    EntityChanges watchEntities(TransactionStatus status, Object[] arguments) {
        return verdict.watchEntities(status, arguments);
    }

    /**
     * For what is inside the returned value's carriers. True if that is a failure which must be kept from Spring's advice,
     * as it would roll back on seeing it.
     */
    boolean settle(@Nullable Object content, TransactedWork work) {
        if (!state.plan().shape().namesResult()
                && !(content instanceof Result<?, ?>)
                && content != ReturnShape.Nothing.PENDING) {
            return false;
        }
        verdict.begin(work);
        TransactionStatus status = work.status();
        boolean spared = false;
        if (content instanceof ReturnShape.Failed failed) {
            spared = isSpared(failed.failure());
            if (status.hasTransaction()
                    && (status.isRollbackOnly() || (!spared && attribute.rollbackOn(failed.failure())))) {
                state.undo();
            }
        } else if (content instanceof Result.Err<?, ?> err) {
            boolean commits = state.plan().commitsOn(err.error()) || isExceptionNamedByNoRollbackFor(err.error());
            if (!verdict.settleErr(commits, err::error) && status.hasTransaction()) {
                state.undo();
            }
        } else {
            verdict.expectCommit();
            if (status.hasTransaction() && status.isRollbackOnly()) {
                state.withdraw();
            } else if (content instanceof Result.Ok<?, ?> ok) {
                state.succeed(ok);
            }
        }
        ending = work.watchEnd();
        return spared;
    }

    /** For an exception that is not the method's own. */
    void recordFailureOfAdvice(Throwable thrown) {
        if (ending == null) {
            state.undo();
        } else if (ending.hasLasted()) {
            recordCommit();
            state.failAfterCommit(thrown);
        } else {
            state.failAtCommit(thrown);
        }
    }

    void recordCommit() {
        if (ending != null && ending.isFinal() && !state.isUndone()) {
            state.commit();
        }
    }

    /**
     * Settles the transaction for an exception that will become an Err further out. The exception itself travels on,
     * for retries and breakers to see.
     */
    private boolean isSpared(Throwable thrown) {
        Supplier<Object> error = state.ruleFor(thrown);
        boolean commits = state.commitsDespite(thrown);
        if (error == null || (!commits && isNamedByNoRollbackFor(thrown))) {
            return false;
        }
        if (CallState.isFromDatabase(thrown)) {
            verdict.rollBack(error);
            return false;
        }
        return verdict.settleErr(
                commits
                        || (thrown instanceof ErrException unwrapped
                                && isExceptionNamedByNoRollbackFor(unwrapped.error())),
                error);
    }

    /** Such an Err commits, as its exception does when it is thrown. A failed statement cannot be committed. */
    private boolean isExceptionNamedByNoRollbackFor(Object error) {
        return error instanceof Throwable exception
                && isNamedByNoRollbackFor(exception)
                && !CallState.isFromDatabase(exception);
    }

    /** {@code rollbackOn} alone cannot tell a rule from the default, by which a checked exception commits. */
    private boolean isNamedByNoRollbackFor(Throwable thrown) {
        return !attribute.rollbackOn(thrown)
                && attribute instanceof RuleBasedTransactionAttribute rules
                && rules.getRollbackRules().stream()
                        .anyMatch(rule -> rule instanceof NoRollbackRuleAttribute && rule.getDepth(thrown) >= 0);
    }
}
