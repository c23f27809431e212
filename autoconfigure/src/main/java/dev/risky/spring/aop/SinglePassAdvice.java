package dev.risky.spring.aop;

import org.aspectj.lang.ProceedingJoinPoint;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.aspectj.AspectJAroundAdvice;
import org.springframework.aop.aspectj.MethodInvocationProceedingJoinPoint;

/**
 * Runs an aspect that proceeds exactly once. Spring's join point copies the invocation in case an aspect proceeds again,
 * and that copy is about half of what a call allocates.
 */
final class SinglePassAdvice extends AspectJAroundAdvice {

    private static final long serialVersionUID = 1L;

    SinglePassAdvice(AspectJAroundAdvice advice) {
        super(advice.getAspectJAdviceMethod(), advice.getPointcut(), advice.getAspectInstanceFactory());
        setAspectName(advice.getAspectName());
        calculateArgumentBindings();
    }

    @Override
    protected ProceedingJoinPoint lazyGetProceedingJoinPoint(ProxyMethodInvocation invocation) {
        return new MethodInvocationProceedingJoinPoint(invocation) {
            @Override
            public @Nullable Object proceed() throws Throwable {
                return invocation.proceed();
            }
        };
    }
}
