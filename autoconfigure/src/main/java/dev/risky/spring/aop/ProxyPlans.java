package dev.risky.spring.aop;

import java.lang.reflect.Method;
import java.util.IdentityHashMap;
import org.aopalliance.intercept.MethodInvocation;
import org.springframework.aop.framework.Advised;

/** The plans of one proxy, found by the identity of the method: a proxy passes the same object on every call. */
final class ProxyPlans {
    /** Bounds the table, should some proxy pass a new object each time. */
    private static final int MOST = 1024;

    private final MethodPlans plans;
    private final boolean targetIsFixed;
    private volatile IdentityHashMap<Method, MethodPlan> known = new IdentityHashMap<>(0);

    ProxyPlans(MethodPlans plans, Advised proxy) {
        this.plans = plans;
        this.targetIsFixed = proxy.getTargetSource().isStatic();
    }

    MethodPlan of(MethodInvocation invocation) {
        MethodPlan plan = known.get(invocation.getMethod());
        return plan != null ? plan : learn(invocation);
    }

    /** An entry that a racing thread loses is learnt again. */
    private MethodPlan learn(MethodInvocation invocation) {
        MethodPlan plan = plans.of(invocation);
        if (targetIsFixed && known.size() < MOST) {
            IdentityHashMap<Method, MethodPlan> more = new IdentityHashMap<>(known);
            more.put(invocation.getMethod(), plan);
            known = more;
        }
        return plan;
    }
}
