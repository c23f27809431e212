package dev.risky.spring.aop;

import dev.risky.spring.plan.Declarations;
import dev.risky.spring.plan.MethodPlan;
import java.lang.reflect.Method;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.ClassFilter;
import org.springframework.aop.support.StaticMethodMatcherPointcutAdvisor;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.ClassUtils;

/** Has Spring proxy the beans that an aspect serves, and marks the aspect's place among their advice. */
final class AspectAdvisor extends StaticMethodMatcherPointcutAdvisor implements ClassFilter {

    private static final long serialVersionUID = 1L;

    @SuppressWarnings("serial") // Spring's is written as its id.
    private final BeanFactory beans;

    private final PlannedAspect aspect;

    AspectAdvisor(PlannedAspect aspect, BeanFactory beans) {
        this.aspect = aspect;
        this.beans = beans;
        setOrder(aspect.getOrder());
    }

    PlannedAspect aspect() {
        return aspect;
    }

    MethodInterceptor boundTo(MethodPlan plan) {
        return AspectAdvice.bound(aspect, plan);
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
        return aspect.matches(invoked, ClassUtils.getUserClass(targetClass));
    }

    /** Made on demand, so that AspectJ is not loaded for an application that has no use for it. */
    @Override
    public synchronized Advice getAdvice() {
        if (super.getAdvice() == EMPTY_ADVICE) {
            setAdvice(AspectAdvice.of(aspect, beans));
        }
        return super.getAdvice();
    }
}
