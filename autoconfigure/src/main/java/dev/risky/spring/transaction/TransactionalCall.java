package dev.risky.spring.transaction;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.aop.Rerouted;
import dev.risky.spring.plan.CallState;
import dev.risky.spring.plan.Carriers;
import dev.risky.spring.plan.ReturnShape;
import dev.risky.spring.plan.ThrownErr;
import java.lang.reflect.Method;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.support.AopUtils;
import org.springframework.transaction.NoTransactionException;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.interceptor.TransactionAttribute;
import org.springframework.transaction.interceptor.TransactionAttributeSource;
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

    private TransactionalCall(TransactionAttribute attribute, CallState state) {
        this.attribute = attribute;
        this.state = state;
        this.settlement = new Settlement(attribute, state);
    }

    static @Nullable Object run(TransactionInterceptor springs, MethodInvocation call, CallState state)
            throws Throwable {
        Object target = call.getThis();
        TransactionAttribute attribute =
                attributeOf(springs, call.getMethod(), target == null ? null : AopUtils.getTargetClass(target));
        return attribute == null ? springs.invoke(call) : new TransactionalCall(attribute, state).run(springs, call);
    }

    static @Nullable TransactionAttribute attributeOf(
            TransactionInterceptor springs, Method method, @Nullable Class<?> targetClass) {
        TransactionAttributeSource source = springs.getTransactionAttributeSource();
        return source == null ? null : source.getTransactionAttribute(method, targetClass);
    }

    @SuppressWarnings("ReferenceEquality")
    private @Nullable Object run(TransactionInterceptor springs, MethodInvocation call) throws Throwable {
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

    @SuppressWarnings("try") // The watch only has to last as long as the method.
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
        if (state.plan().shape().isLazy()) {
            ThrownErr.forget();
        }
        try (EntityChanges watching = settlement.watchEntities(status, call.getArguments())) {
            returned = state.plan().proceed(call::proceed);
            // A Mono that stands for an early return has its Err already, while this transaction can still roll back.
            Result<?, ?> early = ThrownErr.inMonoOf(state.plan().shape());
            content = early != null ? early : Carriers.peek(returned);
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
