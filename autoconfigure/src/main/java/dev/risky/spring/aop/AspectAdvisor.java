package dev.risky.spring.aop;

import dev.risky.spring.plan.Declarations;
import dev.risky.spring.plan.MethodPlan;
import java.lang.reflect.Method;
import java.util.List;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.ClassFilter;
import org.springframework.aop.support.StaticMethodMatcherPointcutAdvisor;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.ClassUtils;

/** Has Spring proxy the beans that the aspects serve, and marks their place among a bean's advice. */
final class AspectAdvisor extends StaticMethodMatcherPointcutAdvisor implements ClassFilter {

    static final String NAME = "riskyAdvisor";

    /** Inside method security (100 to 600); outside retries, caches and transactions (near the lowest precedence). */
    static final int ORDER = 10_000;

    private static final long serialVersionUID = 1L;

    @SuppressWarnings("serial") // Spring's is written as its id.
    private final BeanFactory beans;

    @SuppressWarnings("serial")
    private final List<PlannedAspect> aspects;

    /** Takes those that are switched on, from the outside in. */
    AspectAdvisor(List<PlannedAspect> aspects, BeanFactory beans) {
        this.aspects = List.copyOf(aspects);
        this.beans = beans;
        setOrder(ORDER);
    }

    List<PlannedAspect> aspects() {
        return aspects;
    }

    /** The advice of each aspect that serves the plan. */
    List<MethodInterceptor> boundTo(MethodPlan plan) {
        return AspectAdvice.bound(aspects, plan);
    }

    @Override
    public ClassFilter getClassFilter() {
        return this;
    }

    @Override
    public boolean matches(Class<?> beanClass) {
        return Declarations.mayBeAnnotated(beanClass);
    }

    @Override
    public boolean matches(Method invoked, Class<?> targetClass) {
        for (PlannedAspect aspect : aspects) {
            if (aspect.matches(invoked, ClassUtils.getUserClass(targetClass))) {
                return true;
            }
        }
        return false;
    }

    /** Made on demand, so that AspectJ is not loaded for an application that has no use for it. */
    @Override
    public synchronized Advice getAdvice() {
        if (super.getAdvice() == EMPTY_ADVICE && !aspects.isEmpty()) {
            setAdvice(AspectAdvice.of(aspects, beans));
        }
        return super.getAdvice();
    }
}
