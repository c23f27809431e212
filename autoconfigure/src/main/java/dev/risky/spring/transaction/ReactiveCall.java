package dev.risky.spring.transaction;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.aop.Rerouted;
import dev.risky.spring.plan.CallState;
import dev.risky.spring.plan.Carriers;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.ReturnShape;
import java.util.Optional;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.interceptor.TransactionAttribute;
import org.springframework.transaction.interceptor.TransactionInterceptor;

/** One subscription's pass through Spring's advice, with a reactive transaction manager. */
final class ReactiveCall {
    /** Only an error signal makes that advice roll back. As an {@code Error}, no rule for exceptions commits it. */
    private static final class RollBack extends Error {
        private static final long serialVersionUID = 1L;

        RollBack() {
            super("The method gave an Err. Its caller gets that Err.", null, false, false);
        }
    }

    @SuppressWarnings("StaticAssignmentOfThrowable") // It has no stack, and takes no cause.
    static final Throwable ROLL_BACK = new RollBack();

    private final TransactionAttribute attribute;
    private final MethodPlan plan;
    private final Settlement settlement;

    private @Nullable Object returned;
    private @Nullable Throwable ownFailure;
    private @Nullable Throwable refusal;
    private boolean spared;

    ReactiveCall(TransactionAttribute attribute, CallState state) {
        this.attribute = attribute;
        this.plan = state.plan();
        this.settlement = new Settlement(attribute, state);
    }

    @Nullable
    Object run(TransactionInterceptor springs, MethodInvocation call, Object outside) throws Throwable {
        Optional<ReactiveJournal> callers = ReactiveJournal.open(outside);
        return plan.shape()
                .follow(
                        springs.invoke(new Rerouted(
                                call,
                                rest -> plan.shape().defer(context -> inside(rest, callers, requireNonNull(context))))),
                        this::outside);
    }

    private @Nullable Object inside(MethodInvocation call, Optional<ReactiveJournal> callers, Object context)
            throws Throwable {
        boolean joins = callers.isPresent() && callers.equals(ReactiveJournal.open(context));
        ReactiveWork work = new ReactiveWork(
                context,
                !joins,
                joins && attribute.getPropagationBehavior() == TransactionDefinition.PROPAGATION_NESTED);
        return plan.shape()
                .follow(
                        plan.shape().defer(same -> plan.proceed(call::proceed)),
                        (value, failure) -> end(value, failure, work),
                        () -> work.leave(true));
    }

    private @Nullable Object end(@Nullable Object value, @Nullable Throwable failure, ReactiveWork work)
            throws Throwable {
        returned = value;
        ownFailure = failure;
        try {
            spared = settlement.settle(failure == null ? Carriers.peek(value) : new ReturnShape.Failed(failure), work);
        } catch (UnexpectedRollbackException doomed) {
            refusal = doomed;
        }
        boolean shows = failure != null && !spared && refusal == null;
        boolean byException = shows && attribute.rollbackOn(requireNonNull(failure));
        // Spring would commit a doomed transaction at an exception that does not roll back.
        boolean rollsBack = work.isLocalRollbackOnly() || (shows && work.isNewTransaction() && work.isRollbackOnly());
        work.leave(rollsBack || byException);
        if (rollsBack && !byException) {
            throw ROLL_BACK;
        }
        if (shows) {
            throw requireNonNull(failure);
        }
        return value;
    }

    @SuppressWarnings("ReferenceEquality")
    private @Nullable Object outside(@Nullable Object value, @Nullable Throwable failure) throws Throwable {
        Throwable ofAdvice = failure == ROLL_BACK ? refusal : failure == ownFailure ? null : failure;
        if (ofAdvice != null) {
            settlement.recordFailureOfAdvice(ofAdvice);
            throw ofAdvice;
        }
        if (failure == null) {
            settlement.recordCommit();
        }
        if (ownFailure != null) {
            throw ownFailure;
        }
        return returned;
    }
}
