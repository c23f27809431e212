package dev.risky.spring.transaction;

import dev.risky.ErrException;
import dev.risky.Result;
import dev.risky.spring.plan.CallState;
import dev.risky.spring.returns.ReturnShape;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.interceptor.NoRollbackRuleAttribute;
import org.springframework.transaction.interceptor.RuleBasedTransactionAttribute;
import org.springframework.transaction.interceptor.TransactionAttribute;

/**
 * Applies a method's outcome to its transaction, and records in the {@link CallState} whether the work was committed or
 * rolled back.
 */
final class TransactionOutcomeHandler {
    private final TransactionAttribute attribute;
    private final CallState state;
    private final RollbackPolicy policy;

    /** Null until the method has ended with an outcome that Risky handles. */
    private TransactedWork.@Nullable Ending ending;

    /** Call this constructor before the transaction begins. */
    TransactionOutcomeHandler(TransactionAttribute attribute, CallState state) {
        this.attribute = attribute;
        this.state = state;
        this.policy = new RollbackPolicy(attribute.isReadOnly(), state.plan()::name);
        state.begin();
    }

    EntityChanges watchEntities(TransactionStatus status, Object[] arguments) {
        return policy.watchEntities(status, arguments);
    }

    /**
     * Applies the method's outcome to the transaction.
     *
     * @param content the return value without its wrappers, or the method's failure
     * @return whether the content is a failure that must be hidden from Spring's advice, which would roll back on
     *     seeing it
     */
    boolean settle(@Nullable Object content, TransactedWork work) {
        if (!state.plan().shape().namesResult()
                && !(content instanceof Result<?, ?>)
                && content != ReturnShape.Nothing.PENDING) {
            return false;
        }
        policy.begin(work);
        TransactionStatus status = work.status();
        boolean hidesFailure = false;
        if (content instanceof ReturnShape.Failed failed) {
            hidesFailure = settleException(failed.failure());
            if (status.hasTransaction()
                    && (status.isRollbackOnly() || (!hidesFailure && attribute.rollbackOn(failed.failure())))) {
                state.undo();
            }
        } else if (content instanceof Result.Err<?, ?> err) {
            boolean commits = state.plan().commitsOn(err.error()) || isExceptionNamedByNoRollbackFor(err.error());
            if (!policy.settleErr(commits, err::error) && status.hasTransaction()) {
                state.undo();
            }
        } else {
            policy.expectCommit();
            if (status.hasTransaction() && status.isRollbackOnly()) {
                state.withdraw();
            } else if (content instanceof Result.Ok<?, ?> ok) {
                state.succeed(ok);
            }
        }
        ending = work.watchEnd();
        return hidesFailure;
    }

    /** Records an exception that came from the transaction advice and not from the method. */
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
     * Applies an exception that outer advice will convert to an Err, and returns whether to hide the exception from
     * Spring's transaction advice. The exception still propagates, so that retries and circuit breakers see it.
     */
    private boolean settleException(Throwable thrown) {
        Supplier<Object> error = state.ruleFor(thrown);
        boolean commits = state.commitsDespite(thrown);
        if (error == null || (!commits && isNamedByNoRollbackFor(thrown))) {
            return false;
        }
        if (CallState.isFromDatabase(thrown)) {
            policy.rollBack(error);
            return false;
        }
        return policy.settleErr(
                commits
                        || (thrown instanceof ErrException unwrapped
                                && isExceptionNamedByNoRollbackFor(unwrapped.error())),
                error);
    }

    /**
     * Returns whether the error is an exception that {@code noRollbackFor} names. Such an Err commits, as the thrown
     * exception would. Database exceptions are excluded, because a failed statement cannot be committed.
     */
    private boolean isExceptionNamedByNoRollbackFor(Object error) {
        return error instanceof Throwable exception
                && isNamedByNoRollbackFor(exception)
                && !CallState.isFromDatabase(exception);
    }

    /**
     * Looks for an explicit rule, because {@code TransactionAttribute.rollbackOn} alone cannot tell a rule from the
     * default, by which a checked exception commits.
     */
    private boolean isNamedByNoRollbackFor(Throwable thrown) {
        return !attribute.rollbackOn(thrown)
                && attribute instanceof RuleBasedTransactionAttribute rules
                && rules.getRollbackRules().stream()
                        .anyMatch(rule -> rule instanceof NoRollbackRuleAttribute && rule.getDepth(thrown) >= 0);
    }
}
