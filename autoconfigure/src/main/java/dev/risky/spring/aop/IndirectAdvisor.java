package dev.risky.spring.aop;

import java.lang.reflect.Method;
import java.util.function.BiPredicate;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.aspectj.AspectJExpressionPointcut;
import org.springframework.aop.support.StaticMethodMatcherPointcutAdvisor;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.ClassUtils;

/**
 * Does an aspect's work on the methods that its AspectJ expression cannot see: those annotated on an interface, on a
 * method that they override, or through a meta-annotation. It matches only where the expression does not, so that no
 * call is advised twice.
 */
final class IndirectAdvisor extends StaticMethodMatcherPointcutAdvisor {

    private static final long serialVersionUID = 1L;

    private final AspectJExpressionPointcut direct = new AspectJExpressionPointcut();
    private final transient BiPredicate<Method, Class<?>> isAnnotated;

    IndirectAdvisor(
            String expression,
            int order,
            BiPredicate<Method, Class<?>> isAnnotated,
            MethodPlans plans,
            BeanFactory beans,
            MethodInterceptor advice) {
        super(advice);
        this.isAnnotated = isAnnotated;
        direct.setExpression(expression);
        direct.setBeanFactory(beans);
        setOrder(order);
        setClassFilter(beanClass -> !plans.candidates(beanClass).isEmpty());
    }

    @Override
    public boolean matches(Method invoked, Class<?> targetClass) {
        Class<?> beanClass = ClassUtils.getUserClass(targetClass);
        return isAnnotated.test(Declarations.specific(invoked, beanClass), beanClass)
                && !direct.matches(invoked, targetClass, false);
    }
}
