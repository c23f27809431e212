package dev.risky.spring.aop;

import dev.risky.spring.plan.CallState;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.RestOfCall;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.aspectj.MethodInvocationProceedingJoinPoint;

/** A join point that knows its plan. It proceeds only once, and so does not copy the invocation as Spring's does. */
final class PlannedJoinPoint extends MethodInvocationProceedingJoinPoint implements RestOfCall {

    final MethodPlan plan;
    private final ProxyMethodInvocation invocation;

    PlannedJoinPoint(ProxyMethodInvocation invocation, MethodPlan plan) {
        super(invocation);
        this.invocation = invocation;
        this.plan = plan;
    }

    @Nullable
    CallState state() {
        return Gate.stateOf(invocation);
    }

    @Override
    public @Nullable Object proceed() throws Throwable {
        return invocation.proceed();
    }
}
