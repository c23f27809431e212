package dev.risky.spring.aop;

import dev.risky.spring.plan.MethodPlan;
import java.util.List;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.annotation.Around;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.aspectj.AspectJAroundAdvice;
import org.springframework.aop.aspectj.AspectJExpressionPointcut;
import org.springframework.aop.aspectj.SingletonAspectInstanceFactory;
import org.springframework.util.ClassUtils;

/**
 * Runs the aspects' around advice without reflection. A proxy that {@link AdvisorChainBeanPostProcessor} has
 * processed uses the interceptors from {@link ResultAspectAdvisor#boundTo} instead, which already hold each method's
 * plan.
 */
final class ResultAspectJAroundAdvice extends AspectJAroundAdvice {

    private static final long serialVersionUID = 1L;
    private static final String ADVISED = ResultAspectJAroundAdvice.class.getName();

    private final ResultAspectAdvisor advisor;

    /** Spring's AspectJ advice needs one advice method, for which the outermost aspect's method stands in. */
    ResultAspectJAroundAdvice(ResultAspectAdvisor advisor, AbstractResultAspect outermost) {
        super(
                ClassUtils.getMethod(outermost.getClass(), "around", ProceedingJoinPoint.class),
                new AspectJExpressionPointcut(),
                new SingletonAspectInstanceFactory(outermost));
        String expression = getAspectJAdviceMethod().getAnnotation(Around.class).value();
        getPointcut().setExpression(expression);
        this.advisor = advisor;
    }

    /**
     * Returns whether this advice has run for the call. The aspects would otherwise run twice in a child context, which
     * also applies them by their pointcuts.
     */
    static boolean isAdvised(MethodInvocation call) {
        return ((ProxyMethodInvocation) call).getUserAttribute(ADVISED) != null;
    }

    /**
     * Runs the aspects for a proxy that {@link AdvisorChainBeanPostProcessor} has not processed, such as a proxy in a
     * child context that is still starting.
     */
    @Override
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
        Object target = call.getThis();
        Class<?> targetClass = target == null ? call.getMethod().getDeclaringClass() : target.getClass();
        MethodPlan plan = advisor.aspects().get(0).planOf(call.getMethod(), targetClass);
        List<MethodInterceptor> steps = plan == null ? List.of() : advisor.boundTo(plan);
        ((ProxyMethodInvocation) call).setUserAttribute(ADVISED, true);
        MethodInvocation advised = call;
        for (int step = steps.size() - 1; step >= 0; step--) {
            advised = new InterceptedMethodInvocation(advised, steps.get(step));
        }
        return advised.proceed();
    }
}
