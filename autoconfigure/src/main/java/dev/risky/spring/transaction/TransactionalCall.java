package dev.risky.spring.transaction;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.aop.InterceptedMethodInvocation;
import dev.risky.spring.plan.CallState;
import dev.risky.spring.returns.ResultWrappers;
import dev.risky.spring.returns.ReturnShape;
import dev.risky.spring.returns.ThrownErrMarker;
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

/**
 * Runs one call through Spring's transaction advice, so that the method's Result decides between commit and rollback.
 */
final class TransactionalCall {
    private final TransactionAttribute attribute;
    private final CallState state;
    private final TransactionOutcomeHandler outcomeHandler;

    private @Nullable Throwable ownFailure;
    private @Nullable Object returned;
    private boolean entered;
    private boolean hidesFailure;

    private TransactionalCall(TransactionAttribute attribute, CallState state) {
        this.attribute = attribute;
        this.state = state;
        this.outcomeHandler = new TransactionOutcomeHandler(attribute, state);
    }

    static @Nullable Object run(TransactionInterceptor delegate, MethodInvocation call, CallState state)
            throws Throwable {
        Object target = call.getThis();
        TransactionAttribute attribute =
                attributeOf(delegate, call.getMethod(), target == null ? null : AopUtils.getTargetClass(target));
        return attribute == null ? delegate.invoke(call) : new TransactionalCall(attribute, state).run(delegate, call);
    }

    static @Nullable TransactionAttribute attributeOf(
            TransactionInterceptor delegate, Method method, @Nullable Class<?> targetClass) {
        TransactionAttributeSource source = delegate.getTransactionAttributeSource();
        return source == null ? null : source.getTransactionAttribute(method, targetClass);
    }

    @SuppressWarnings("ReferenceEquality")
    private @Nullable Object run(TransactionInterceptor delegate, MethodInvocation call) throws Throwable {
        Object passed;
        try {
            passed = delegate.invoke(new InterceptedMethodInvocation(call, this::inside));
        } catch (Throwable thrown) {
            if (thrown != ownFailure) {
                outcomeHandler.recordFailureOfAdvice(thrown);
            }
            throw thrown;
        }
        if (!entered && state.plan().shape().isLazy()) {
            // The method has not run, so the manager is reactive and waits for a subscription. TransactionAspectSupport
            // does not expose which manager it chose.
            return state.plan()
                    .shape()
                    .defer(context -> new ReactiveTransactionalCall(attribute, state)
                            .run(delegate, ((ProxyMethodInvocation) call).invocableClone(), requireNonNull(context)));
        }
        outcomeHandler.recordCommit();
        if (hidesFailure && ownFailure != null) {
            throw ownFailure;
        }
        return hidesFailure ? returned : passed;
    }

    @SuppressWarnings("try") // The resource is never read; it only has to stay open while the method runs.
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
            ThrownErrMarker.forget();
        }
        try (EntityChanges watching = outcomeHandler.watchEntities(status, call.getArguments())) {
            returned = state.plan().proceed(call::proceed);
            // The Err of an early return is known before its Mono is subscribed to, so this blocking transaction can
            // still roll back.
            Result<?, ?> early = ThrownErrMarker.inMonoOf(state.plan().shape());
            content = early != null ? early : ResultWrappers.peek(returned);
        } catch (Throwable thrown) {
            ownFailure = thrown;
            content = new ReturnShape.Failed(thrown);
        }
        hidesFailure = outcomeHandler.settle(content, new TransactedWork.OnThread(status));
        if (ownFailure != null && !hidesFailure) {
            throw ownFailure;
        }
        return hidesFailure ? null : returned;
    }
}
