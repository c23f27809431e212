package dev.risky.spring.transaction;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.aop.Rerouted;
import dev.risky.spring.plan.CallState;
import dev.risky.spring.plan.Carriers;
import dev.risky.spring.plan.ReturnShape;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.transaction.NoTransactionException;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.interceptor.TransactionAttribute;
import org.springframework.transaction.interceptor.TransactionInterceptor;

/** One pass through Spring's transaction advice. */
final class TransactionalCall {
    private final TransactionAttribute attribute;
    private final CallState state;
    private final Settlement settlement;

    private @Nullable Throwable ownFailure;
    private @Nullable Object returned;
    private boolean entered;
    private boolean spared;

    TransactionalCall(TransactionAttribute attribute, CallState state) {
        this.attribute = attribute;
        this.state = state;
        this.settlement = new Settlement(attribute, state);
    }

    @SuppressWarnings("ReferenceEquality")
    @Nullable
    Object run(TransactionInterceptor springs, MethodInvocation call) throws Throwable {
        Object passed;
        try {
            passed = springs.invoke(new Rerouted(call, this::inside));
        } catch (Throwable thrown) {
            if (thrown != ownFailure) {
                settlement.recordFailureOfAdvice(thrown);
            }
            throw thrown;
        }
        if (!entered && state.plan().shape().isLazy()) {
            // Only a reactive manager waits for a subscription, and Spring does not tell which manager it chose.
            return state.plan()
                    .shape()
                    .defer(context -> new ReactiveCall(attribute, state)
                            .run(springs, ((ProxyMethodInvocation) call).invocableClone(), requireNonNull(context)));
        }
        settlement.recordCommit();
        if (spared && ownFailure != null) {
            throw ownFailure;
        }
        return spared ? returned : passed;
    }

    private @Nullable Object inside(MethodInvocation call) throws Throwable {
        entered = true;
        TransactionStatus status;
        try {
            status = TransactionAspectSupport.currentTransactionStatus();
        } catch (NoTransactionException reactiveManager) {
            if (state.plan().shape().namesResult()) {
                throw reactiveManager;
            }
            return call.proceed();
        }
        Object content;
        try {
            returned = state.plan().proceed(call::proceed);
            content = Carriers.peek(returned);
        } catch (Throwable thrown) {
            ownFailure = thrown;
            content = new ReturnShape.Failed(thrown);
        }
        spared = settlement.settle(content, new TransactedWork.OnThread(status));
        if (ownFailure != null && !spared) {
            throw ownFailure;
        }
        return spared ? null : returned;
    }
}
