package dev.risky.spring.aop;

import dev.risky.spring.plan.MethodDeclarations;
import dev.risky.spring.plan.MethodPlan;
import java.lang.reflect.Method;
import java.util.List;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.ClassFilter;
import org.springframework.aop.support.StaticMethodMatcherPointcutAdvisor;
import org.springframework.util.ClassUtils;

/**
 * Makes Spring proxy the beans that Risky's aspects apply to, and marks the aspects' position among a bean's advisors.
 */
final class ResultAspectAdvisor extends StaticMethodMatcherPointcutAdvisor implements ClassFilter {

    static final String NAME = "riskyAdvisor";

    /**
     * Places the aspects inside method security (100 to 600), and outside retries, caches and transactions (near the
     * lowest precedence).
     */
    static final int ORDER = 10_000;

    private static final long serialVersionUID = 1L;

    @SuppressWarnings("serial")
    private final List<AbstractResultAspect> aspects;

    /** Creates the advisor for the enabled aspects, which are listed from outermost to innermost. */
    ResultAspectAdvisor(List<AbstractResultAspect> aspects) {
        this.aspects = List.copyOf(aspects);

        setOrder(ORDER);
    }

    List<AbstractResultAspect> aspects() {
        return aspects;
    }

    /** Returns an interceptor for each aspect that applies to the plan. */
    List<MethodInterceptor> boundTo(MethodPlan plan) {
        return aspects.stream()
                .filter(aspect -> aspect.appliesTo(plan))
                .map(aspect -> aspect.boundTo(plan))
                .toList();
    }

    @Override
    public ClassFilter getClassFilter() {
        return this;
    }

    @Override
    public boolean matches(Class<?> beanClass) {
        return MethodDeclarations.mayBeAnnotated(beanClass);
    }

    @Override
    public boolean matches(Method invoked, Class<?> targetClass) {
        return aspects.stream().anyMatch(aspect -> aspect.matches(invoked, ClassUtils.getUserClass(targetClass)));
    }

    /** Creates the advice on demand, so that AspectJ is not loaded in an application that does not need it. */
    @Override
    public synchronized Advice getAdvice() {
        if (super.getAdvice() == EMPTY_ADVICE && !aspects.isEmpty()) {
            setAdvice(new ResultAspectJAroundAdvice(this, aspects.get(0)));
        }
        return super.getAdvice();
    }
}
