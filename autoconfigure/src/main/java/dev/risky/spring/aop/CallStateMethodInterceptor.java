package dev.risky.spring.aop;

import dev.risky.spring.plan.CallState;
import dev.risky.spring.plan.MethodPlan;
import java.lang.reflect.Method;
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
        return outer == null && hasAspects && plan.shape().isLazy()
                // Each subscription counts as a separate call, with its own state.
                ? plan.shape()
                        .defer(context ->
                                proceed((ProxyMethodInvocation) call.invocableClone(), OUTER_CALL.get(), null))
                : proceed(call, previous, outer);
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
