package dev.risky.spring.aop;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.Internal;
import dev.risky.spring.plan.CallState;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.MethodPlanRegistry;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.springframework.beans.factory.BeanFactory;

/**
 * Decides how another library's advice sees an Err. There is one bean of this type for each library. In a method that
 * may return a Result, the interceptor from {@link #adapt} takes the place of that library's advice.
 *
 * <pre>{@code
 * public boolean supports(Advice advice, BeanFactory beans) {
 *     return advice instanceof AuditInterceptor;
 * }
 *
 * public MethodInterceptor adapt(MethodInterceptor advice, MethodPlan plan, MethodPlanRegistry plans) {
 *     return call -> ErrAsExceptionInvoker.withhold(advice, call, plan.shape(), Result::isErr);
 * }
 * }</pre>
 */
@Internal
public interface ResultAdviceAdapter {

    /**
     * Tells what the advice does with the work of a call. When their orders tie, a cache goes outside a transaction.
     */
    enum Kind {
        OTHER,
        CACHE,
        TRANSACTION
    }

    /**
     * Returns whether this adapter handles the advice.
     *
     * @param beans the bean factory of the context that holds the advised bean
     */
    boolean supports(Advice advice, BeanFactory beans);

    /** Returns the interceptor that replaces the advice. Called once for each method that the advice applies to. */
    MethodInterceptor adapt(MethodInterceptor advice, MethodPlan plan, MethodPlanRegistry plans);

    /**
     * Checks a method at start-up. Called for each method that the advice applies to and whose return type declares a
     * Result.
     */
    default void validate(Advice advice, AdvisedMethod method) {}

    default Kind kind() {
        return Kind.OTHER;
    }

    /** Returns the state of a call that passes through cache or transaction advice. */
    static CallState stateOf(MethodInvocation call) {
        return requireNonNull(CallStateMethodInterceptor.stateOf(call));
    }
}
