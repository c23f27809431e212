package dev.risky.spring.transaction;

import dev.risky.Result;
import dev.risky.spring.aop.Rerouted;
import dev.risky.spring.plan.CallState;
import dev.risky.spring.plan.ReturnShape;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.NoTransactionException;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.interceptor.NoRollbackRuleAttribute;
import org.springframework.transaction.interceptor.RuleBasedTransactionAttribute;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.interceptor.TransactionAttribute;
import org.springframework.transaction.interceptor.TransactionInterceptor;

/** One pass through Spring's transaction advice. It tells that what an Err means, and the call what became of its work. */
final class TransactionalCall {

    private final TransactionAttribute attribute;
    private final CallState state;
    private final Verdict verdict;

    /** Set once the method has ended in a way that concerns Risky. */
    private @Nullable Completion completion;

    private @Nullable Throwable ownFailure;
    private @Nullable Object returned;

    /** Whether the method's failure is kept from Spring's advice, which would roll back on seeing it. */
    private boolean spared;

    TransactionalCall(TransactionAttribute attribute, CallState state) {
        this.attribute = attribute;
        this.state = state;
        this.verdict = new Verdict(attribute.isReadOnly(), state.plan()::name);
    }

    @Nullable
    @SuppressWarnings("ReferenceEquality")
    Object run(TransactionInterceptor springs, MethodInvocation call) throws Throwable {
        state.begin();
        Object passed;
        try {
            passed = springs.invoke(new Rerouted(call, this::inside));
        } catch (Throwable thrown) {
            if (thrown != ownFailure) {
                recordFailureOfAdvice(thrown);
            }
            throw thrown;
        }
        recordCommit();
        if (spared && ownFailure != null) {
            throw ownFailure;
        }
        return spared ? returned : passed;
    }

    private void recordFailureOfAdvice(Throwable thrown) {
        if (completion == null) {
            state.undo();
        } else if (completion.hasLasted()) {
            recordCommit();
            state.failAfterCommit(thrown);
        } else {
            state.failAtCommit(thrown);
        }
    }

    private void recordCommit() {
        if (completion != null && completion.isFinal() && !state.isUndone()) {
            state.commit();
        }
    }

    private @Nullable Object inside(MethodInvocation call) throws Throwable {
        TransactionStatus status;
        try {
            status = TransactionAspectSupport.currentTransactionStatus();
        } catch (NoTransactionException reactiveManager) {
            if (state.plan().shape().namesResult()) {
                throw reactiveManager;
            }
            return call.proceed();
        }
        verdict.begin(status);
        Object content;
        try {
            returned = state.plan().proceed(call::proceed);
            content = ReturnShape.peek(returned);
        } catch (Throwable thrown) {
            ownFailure = thrown;
            content = new ReturnShape.Failed(thrown);
        }
        if (state.plan().shape().namesResult()
                || content instanceof Result<?, ?>
                || content == ReturnShape.Nothing.PENDING) {
            judge(content, status);
            completion = Completion.of(status);
        }
        if (ownFailure != null && !spared) {
            throw ownFailure;
        }
        return spared ? null : returned;
    }

    private void judge(@Nullable Object content, TransactionStatus status) {
        if (content instanceof ReturnShape.Failed failed) {
            spared = isSpared(failed.failure());
            if (status.hasTransaction()
                    && (status.isRollbackOnly() || (!spared && attribute.rollbackOn(failed.failure())))) {
                state.undo();
            }
        } else if (content instanceof Result.Err<?, ?> err) {
            if (!verdict.settleErr(state.plan().commitsOn(err.error()), err::error) && status.hasTransaction()) {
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
        return verdict.settleErr(commits, error);
    }

    /** {@code rollbackOn} alone cannot tell a rule from the default, by which a checked exception commits. */
    private boolean isNamedByNoRollbackFor(Throwable thrown) {
        return !attribute.rollbackOn(thrown)
                && attribute instanceof RuleBasedTransactionAttribute rules
                && rules.getRollbackRules().stream()
                        .anyMatch(rule -> rule instanceof NoRollbackRuleAttribute && rule.getDepth(thrown) >= 0);
    }
}
