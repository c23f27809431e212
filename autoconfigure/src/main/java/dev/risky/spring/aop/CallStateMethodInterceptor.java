package dev.risky.spring.aop;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.plan.CallState;
import dev.risky.spring.plan.MethodPlan;
import java.lang.reflect.Method;
import java.util.concurrent.atomic.AtomicBoolean;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.SpringProxy;

/**
 * Gives a call its {@link CallState}. One call may pass through several proxies: a repository's aspects are on one
 * proxy, its transaction on the next, and its fragment's transaction on a third. The proxies share the state and the
 * plan of the outermost proxy, and only one of them runs the aspects.
 *
 * @param needsState whether this proxy has cache or transaction advice for the method
 * @param callsInnerProxy whether the method's body lies behind another proxy
 */
record CallStateMethodInterceptor(MethodPlan plan, boolean hasAspects, boolean needsState, boolean callsInnerProxy)
        implements MethodInterceptor {

    private static final String ATTRIBUTE = CallStateMethodInterceptor.class.getName();
    private static final ThreadLocal<ProxyCall> OUTER_CALL = new ThreadLocal<>();

    /** Describes the part of a call that passes through one proxy. */
    private record ProxyCall(
            CallState state, Method method, @Nullable Object target, boolean advisedBefore, boolean advised) {}

    static @Nullable CallState stateOf(MethodInvocation call) {
        ProxyCall proxyCall = proxyCallOf(call);
        return proxyCall == null ? null : proxyCall.state();
    }

    static boolean isAdvisedFurtherOut(MethodInvocation call) {
        ProxyCall proxyCall = proxyCallOf(call);
        return proxyCall != null && proxyCall.advisedBefore();
    }

    private static @Nullable ProxyCall proxyCallOf(MethodInvocation call) {
        return (ProxyCall) ((ProxyMethodInvocation) call).getUserAttribute(ATTRIBUTE);
    }

    @Override
    public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
        ProxyMethodInvocation call = (ProxyMethodInvocation) invocation;
        ProxyCall previous = OUTER_CALL.get();
        ProxyCall outer = previous != null && continues(previous, call) ? previous : null;
        return outer == null && hasAspects && needsState && plan.shape().isLazy()
                ? proceedForEachSubscription(call, previous)
                : proceed(call, previous, outer);
    }

    /**
     * Spring's reactive transaction and cache advice may put the method's body off, and then run it for each subscription.
     * Each such run needs a state of its own.
     */
    private @Nullable Object proceedForEachSubscription(ProxyMethodInvocation call, @Nullable ProxyCall previous)
            throws Throwable {
        Object first = proceed((ProxyMethodInvocation) call.invocableClone(), previous, null);
        if (first == null || requireNonNull(stateOf(call)).hasBodyStarted()) {
            return first;
        }
        AtomicBoolean subscribed = new AtomicBoolean();
        return plan.shape()
                .defer(context -> subscribed.getAndSet(true)
                        ? proceed((ProxyMethodInvocation) call.invocableClone(), OUTER_CALL.get(), null)
                        : first);
    }

    private @Nullable Object proceed(
            ProxyMethodInvocation call, @Nullable ProxyCall previous, @Nullable ProxyCall outer) throws Throwable {
        if (outer == null && !needsState && !callsInnerProxy) {
            return call.proceed();
        }
        boolean advisedBefore = outer != null && outer.advised();
        ProxyCall proxyCall = new ProxyCall(
                outer == null ? new CallState(plan) : outer.state(),
                call.getMethod(),
                call.getThis(),
                advisedBefore,
                advisedBefore || hasAspects);
        call.setUserAttribute(ATTRIBUTE, proxyCall);
        OUTER_CALL.set(callsInnerProxy ? proxyCall : null);
        try {
            return call.proceed();
        } finally {
            OUTER_CALL.set(previous);
        }
    }

    /**
     * Returns whether this call continues the outer call. It does if this proxy is the outer proxy's target or, for a
     * repository, if this proxy's target implements the method.
     */
    private boolean continues(ProxyCall outer, ProxyMethodInvocation call) {
        return outer.method().getName().equals(call.getMethod().getName())
                && outer.method().getParameterCount() == call.getMethod().getParameterCount()
                && (outer.target() instanceof SpringProxy
                        ? outer.target() == call.getProxy()
                        : !callsInnerProxy && outer.method().getDeclaringClass().isInstance(call.getThis()));
    }
}
