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
 * Gives a call its {@link CallState}. One call may pass several proxies: a repository's aspects are on one, its
 * transaction on the next and its fragment's on a third. They share the state and the plan of the outermost, and only
 * one of them runs the aspects.
 *
 * @param needsState whether this proxy has a guard for the method
 * @param passesOn whether the method's body lies behind another proxy
 */
record Gate(MethodPlan plan, boolean hasAspects, boolean needsState, boolean passesOn) implements MethodInterceptor {

    private static final String ATTRIBUTE = Gate.class.getName();
    private static final ThreadLocal<Passage> PASSED_ON = new ThreadLocal<>();

    /** A call's way through one proxy. */
    private record Passage(
            CallState state, Method method, @Nullable Object target, boolean advisedBefore, boolean advised) {}

    static @Nullable CallState stateOf(MethodInvocation call) {
        Passage passage = passageOf(call);
        return passage == null ? null : passage.state();
    }

    static boolean isAdvisedFurtherOut(MethodInvocation call) {
        Passage passage = passageOf(call);
        return passage != null && passage.advisedBefore();
    }

    private static @Nullable Passage passageOf(MethodInvocation call) {
        return (Passage) ((ProxyMethodInvocation) call).getUserAttribute(ATTRIBUTE);
    }

    @Override
    public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
        ProxyMethodInvocation call = (ProxyMethodInvocation) invocation;
        Passage waiting = PASSED_ON.get();
        Passage outer = waiting != null && continues(waiting, call) ? waiting : null;
        return outer == null && hasAspects && plan.shape().isLazy()
                // Each subscription is a call of its own.
                ? plan.shape()
                        .defer(context -> pass((ProxyMethodInvocation) call.invocableClone(), PASSED_ON.get(), null))
                : pass(call, waiting, outer);
    }

    private @Nullable Object pass(ProxyMethodInvocation call, @Nullable Passage waiting, @Nullable Passage outer)
            throws Throwable {
        if (outer == null && !needsState && !passesOn) {
            return call.proceed();
        }
        boolean advisedBefore = outer != null && outer.advised();
        Passage passage = new Passage(
                outer == null ? new CallState(plan) : outer.state(),
                call.getMethod(),
                call.getThis(),
                advisedBefore,
                advisedBefore || hasAspects);
        call.setUserAttribute(ATTRIBUTE, passage);
        PASSED_ON.set(passesOn ? passage : null);
        try {
            return call.proceed();
        } finally {
            PASSED_ON.set(waiting);
        }
    }

    /** The next proxy is the outer one's target; or, for a repository, the one whose target has the method's body. */
    private boolean continues(Passage outer, ProxyMethodInvocation call) {
        return outer.method().getName().equals(call.getMethod().getName())
                && outer.method().getParameterCount() == call.getMethod().getParameterCount()
                && (outer.target() instanceof SpringProxy
                        ? outer.target() == call.getProxy()
                        : !passesOn && outer.method().getDeclaringClass().isInstance(call.getThis()));
    }
}
