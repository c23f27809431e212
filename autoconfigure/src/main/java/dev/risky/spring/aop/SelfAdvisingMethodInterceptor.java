package dev.risky.spring.aop;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.Internal;
import dev.risky.spring.plan.CallState;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.MethodPlanRegistry;
import dev.risky.spring.plan.RiskyCall;
import dev.risky.spring.plan.SelfAdvisedInterfaces;
import dev.risky.spring.plan.TappedCall;
import java.util.Arrays;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.framework.Advised;

/**
 * Converts exceptions, counts calls and runs taps on the proxy of a facade or an HTTP interface. See
 * {@link SelfAdvisedInterfaces}.
 */
@Internal
public record SelfAdvisingMethodInterceptor(MethodPlanRegistry plans, Class<?> advisedInterface)
        implements MethodInterceptor {

    private static final String STATE = SelfAdvisingMethodInterceptor.class.getName();

    public static void addTo(Advised proxy, Class<?> advisedInterface, MethodPlanRegistry plans) {
        plans.register(advisedInterface);
        proxy.addAdvice(0, new SelfAdvisingMethodInterceptor(plans, advisedInterface));
    }

    public static boolean isOn(Advised proxy) {
        return Arrays.stream(proxy.getAdvisors())
                .anyMatch(advisor -> advisor.getAdvice() instanceof SelfAdvisingMethodInterceptor);
    }

    @Override
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
        MethodPlan plan = plans.find(call.getMethod(), advisedInterface);
        if (plan == null) {
            return call.proceed();
        }
        return plan.shape().isLazy()
                ? plan.shape().defer(context -> advise(plan, ((ProxyMethodInvocation) call).invocableClone()))
                : advise(plan, call);
    }

    private static @Nullable Object advise(MethodPlan plan, MethodInvocation call) throws Throwable {
        CallState state = new CallState(plan);
        ((ProxyMethodInvocation) call).setUserAttribute(STATE, state);
        return TappedCall.advise(
                plan,
                state,
                call.getArguments(),
                () -> RiskyCall.advise(plan, state, () -> plan.runBody(call::proceed)));
    }

    /** Returns the call state, which a facade shares with its target's transaction. */
    public static CallState stateOf(MethodInvocation call) {
        return (CallState) requireNonNull(((ProxyMethodInvocation) call).getUserAttribute(STATE));
    }
}
