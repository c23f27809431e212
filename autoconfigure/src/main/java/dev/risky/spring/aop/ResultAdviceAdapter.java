package dev.risky.spring.aop;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.Internal;
import dev.risky.spring.plan.CallState;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.MethodPlans;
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
 * public MethodInterceptor adapt(MethodInterceptor advice, MethodPlan plan, MethodPlans plans) {
 *     return call -> ErrAsException.withhold(advice, call, plan.shape(), Result::isErr);
 * }
 * }</pre>
 */
@Internal
public interface ResultAdviceAdapter {

    /** What the advice does to the work of a call. Where their orders tie, a cache goes outside a transaction. */
    enum Kind {
        OTHER,
        CACHE,
        TRANSACTION
    }

    /** The beans are those of the context that the advised bean is in. */
    boolean supports(Advice advice, BeanFactory beans);

    /** Called once for each method that the advice applies to. */
    MethodInterceptor adapt(MethodInterceptor advice, MethodPlan plan, MethodPlans plans);

    /** Called at start-up for each method that the advice applies to, and whose return type spells out a Result. */
    default void validate(Advice advice, AdvisedMethod method) {}

    default Kind kind() {
        return Kind.OTHER;
    }

    /** The state of a call that passes a cache or a transaction. */
    static CallState stateOf(MethodInvocation call) {
        return requireNonNull(Gate.stateOf(call));
    }
}
