package dev.risky.spring.aop.security;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.aop.AdvisedMethod;
import dev.risky.spring.aop.InterceptedMethodInvocation;
import dev.risky.spring.aop.ResultAdviceAdapter;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.MethodPlanRegistry;
import dev.risky.spring.returns.ResultWrappers;
import dev.risky.spring.returns.ReturnShape;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.security.access.prepost.PostFilter;
import org.springframework.security.authorization.method.AuthorizeReturnObjectMethodInterceptor;
import org.springframework.security.authorization.method.PostFilterAuthorizationMethodInterceptor;
import org.springframework.util.StringUtils;

/**
 * Adapts the Spring Security advice that changes a method's return value. The advice receives an Ok's value, and never
 * an Err.
 */
final class MethodSecurityAdviceAdapter implements ResultAdviceAdapter {

    @Override
    public boolean supports(Advice advice, BeanFactory beans) {
        return advice.getClass().getName().startsWith("org.springframework.security.")
                && (is(advice, PostFilterAuthorizationMethodInterceptor.class, beans)
                        || is(advice, AuthorizeReturnObjectMethodInterceptor.class, beans));
    }

    /**
     * Matches by bean name as well as by type. {@code @EnableMethodSecurity} wraps every interceptor in the same class,
     * so only the bean's name tells them apart.
     */
    @SuppressWarnings("ReferenceEquality")
    private static boolean is(Advice advice, Class<?> interceptor, BeanFactory beans) {
        String name = StringUtils.uncapitalize(interceptor.getSimpleName());
        return interceptor.isInstance(advice) || (beans.containsBean(name) && beans.getBean(name) == advice);
    }

    @Override
    public void validate(Advice advice, AdvisedMethod method) {
        ReturnShape shape = method.shape();
        if (shape != null && shape.isLater() && method.has(PostFilter.class.getName())) {
            method.refuse(
                    "@PostFilter cannot filter what a future or a Mono gives later, on a thread that may serve another user.",
                    "Put it on a method that returns the Result itself.",
                    "PostFilter");
        }
    }

    /**
     * Calls the method first and the advice afterwards. That order is safe, because this advice does nothing before it
     * proceeds.
     */
    @Override
    public MethodInterceptor adapt(MethodInterceptor advice, MethodPlan plan, MethodPlanRegistry plans) {
        if (plan.shape().isLater() && is(advice, PostFilterAuthorizationMethodInterceptor.class, plans.beans())) {
            return advice;
        }
        boolean declaresResult = plan.shape().resultType() != null;
        return call -> {
            Object returned = call.proceed();
            if (!declaresResult
                    && (ResultWrappers.awaitable(returned) != null
                            || !(ResultWrappers.peek(returned) instanceof Result<?, ?>))) {
                return applyAdvice(returned, advice, call);
            }
            return plan.shape().followValue(returned, value -> {
                if (ResultWrappers.peek(value) instanceof Result.Ok<?, ?> ok && ok.value() != null) {
                    Object secured = requireNonNull(applyAdvice(ok.value(), advice, call));
                    return ResultWrappers.map(value, whole -> Result.ok(secured));
                }
                return value;
            });
        };
    }

    private static @Nullable Object applyAdvice(@Nullable Object value, MethodInterceptor advice, MethodInvocation call)
            throws Throwable {
        return advice.invoke(new InterceptedMethodInvocation(call, rest -> value));
    }
}
