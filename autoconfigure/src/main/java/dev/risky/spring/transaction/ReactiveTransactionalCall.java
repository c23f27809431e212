package dev.risky.spring.transaction;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.aop.InterceptedMethodInvocation;
import dev.risky.spring.plan.CallState;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.returns.ResultWrappers;
import dev.risky.spring.returns.ReturnShape;
import java.util.Optional;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.interceptor.TransactionAttribute;
import org.springframework.transaction.interceptor.TransactionInterceptor;

/** Runs one subscription through Spring's transaction advice, with a reactive transaction manager. */
final class ReactiveTransactionalCall {
    /**
     * Makes Spring's reactive advice roll back, which only an error signal can do. It is an {@code Error}, so that no
     * {@code noRollbackFor} rule for exceptions matches it.
     */
    private static final class RollBack extends Error implements ReturnShape.ErrSignal {
        private static final long serialVersionUID = 1L;

        RollBack() {
            super("The method gave an Err. Its caller gets that Err.", null, false, false);
        }
    }

    /** The instance can be shared, because it has no stack trace and accepts no cause. */
    @SuppressWarnings("StaticAssignmentOfThrowable")
    static final Throwable ROLL_BACK = new RollBack();

    private final TransactionAttribute attribute;
    private final CallState state;
    private final MethodPlan plan;
    private final TransactionOutcomeHandler outcomeHandler;

    private @Nullable Object returned;
    private @Nullable Throwable ownFailure;
    private @Nullable Throwable unexpectedRollback;
    private boolean hidesFailure;

    ReactiveTransactionalCall(TransactionAttribute attribute, CallState state) {
        this.attribute = attribute;
        this.state = state;
        this.plan = state.plan();
        this.outcomeHandler = new TransactionOutcomeHandler(attribute, state);
    }

    @Nullable
    Object run(TransactionInterceptor delegate, MethodInvocation call, Object outside) throws Throwable {
        Optional<?> callerSynchronization = ReactiveResultTransactionSynchronization.open(outside);
        MethodInterceptor inTransaction =
                rest -> plan.shape().defer(context -> inside(rest, callerSynchronization, requireNonNull(context)));
        Object transacted = delegate.invoke(new InterceptedMethodInvocation(call, inTransaction));
        return plan.shape().follow(transacted, this::outside);
    }

    private @Nullable Object inside(MethodInvocation call, Optional<?> callerSynchronization, Object context)
            throws Throwable {
        boolean joins = callerSynchronization.isPresent()
                && callerSynchronization.equals(ReactiveResultTransactionSynchronization.open(context));
        boolean isNested = joins && attribute.getPropagationBehavior() == TransactionDefinition.PROPAGATION_NESTED;
        ReactiveWorkTransactionStatus work = new ReactiveWorkTransactionStatus(context, !joins, isNested);
        PendingWork own = work.ownTransaction();
        if (own != null && !state.beginOwnTransaction(own::whenEnded)) {
            work.leave(true);
            throw ROLL_BACK;
        }
        Object body = plan.shape().defer(same -> plan.proceed(call::proceed));
        return plan.shape().follow(body, (value, failure) -> end(value, failure, work), () -> work.leave(true));
    }

    private @Nullable Object end(
            @Nullable Object value, @Nullable Throwable failure, ReactiveWorkTransactionStatus work) throws Throwable {
        returned = value;
        ownFailure = failure;
        try {
            hidesFailure = outcomeHandler.settle(
                    failure == null ? ResultWrappers.peek(value) : new ReturnShape.Failed(failure), work);
        } catch (UnexpectedRollbackException rollbackOnly) {
            unexpectedRollback = rollbackOnly;
        }
        boolean showsFailure = failure != null && !hidesFailure && unexpectedRollback == null;
        boolean byException = showsFailure && attribute.rollbackOn(requireNonNull(failure));
        // After an exception that does not roll back, Spring would commit even a rollback-only transaction.
        boolean rollsBack =
                work.isLocalRollbackOnly() || (showsFailure && work.isNewTransaction() && work.isRollbackOnly());
        work.leave(rollsBack || byException);
        if (rollsBack && !byException) {
            throw ROLL_BACK;
        }
        if (showsFailure) {
            throw requireNonNull(failure);
        }
        return value;
    }

    @SuppressWarnings("ReferenceEquality")
    private @Nullable Object outside(@Nullable Object value, @Nullable Throwable failure) throws Throwable {
        Throwable adviceFailure = failure == ROLL_BACK ? unexpectedRollback : failure == ownFailure ? null : failure;
        if (adviceFailure != null) {
            outcomeHandler.recordFailureOfAdvice(adviceFailure);
            throw adviceFailure;
        }
        if (failure == null) {
            outcomeHandler.recordCommit();
        }
        if (ownFailure != null) {
            throw ownFailure;
        }
        return returned;
    }
}
