package dev.risky.spring.aop;

import dev.risky.spring.Internal;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.Advisor;
import org.springframework.aop.MethodMatcher;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.StaticMethodMatcherPointcutAdvisor;
import org.springframework.util.ClassUtils;

/**
 * The advisors of one proxy whose bean returns Results.
 *
 * <p>Order values cannot put anything inside Spring's transaction and cache advice, which have the lowest precedence
 * there is, and advice that a post-processor adds has no order at all. So the places that matter are set here.
 */
@Internal
public final class AdviceChain {

    /** Edits the chain of each such proxy, once, before its first call. */
    @FunctionalInterface
    public interface Editor {
        void edit(AdviceChain chain);
    }

    private final Advised proxy;
    private final Class<?> beanClass;
    private final MethodPlans plans;
    private final ProxyPlans ownPlans;

    AdviceChain(Advised proxy, Class<?> beanClass, MethodPlans plans) {
        this.proxy = proxy;
        this.beanClass = beanClass;
        this.plans = plans;
        this.ownPlans = new ProxyPlans(plans, proxy);
    }

    public Class<?> beanClass() {
        return beanClass;
    }

    /** The methods that return a Result, now or in a stage. */
    public List<Method> resultMethods() {
        return plans.candidates(beanClass).stream()
                .filter(method -> Declarations.returnsResult(method, beanClass))
                .toList();
    }

    /** Puts one interceptor just outside and one just inside each advice of a type, where it advises a Result. */
    public <A extends Advice> void bracket(
            Class<A> type, MethodInterceptor outer, Function<? super A, MethodInterceptor> inner) {
        for (Advisor advisor : advisors(candidate -> type.isInstance(candidate.getAdvice()))) {
            BiPredicate<Method, Class<?>> applies = methodsOf(advisor);
            int index = proxy.indexOf(advisor);
            proxy.addAdvisor(index + 1, new Added(applies, inner.apply(type.cast(advisor.getAdvice()))));
            proxy.addAdvisor(index, new Added(applies, outer));
        }
    }

    /** Moves advisors from the outside of an anchor to just inside it. */
    public void moveInside(Predicate<Advisor> moved, Predicate<Advisor> anchors) {
        List<Advisor> found = advisors(anchors);
        if (found.isEmpty()) {
            return;
        }
        Advisor innermost = found.get(found.size() - 1);
        int placed = 0;
        for (Advisor advisor : advisors(moved.and(candidate -> proxy.indexOf(candidate) < proxy.indexOf(innermost)))) {
            proxy.removeAdvisor(advisor);
            proxy.addAdvisor(proxy.indexOf(innermost) + ++placed, advisor);
        }
    }

    /** Puts other advice in the place of each such advisor's, for the same methods. */
    void replace(Predicate<Advisor> replaced, Function<Advice, MethodInterceptor> replacement) {
        for (Advisor advisor : advisors(replaced)) {
            proxy.replaceAdvisor(advisor, new Added(methodsOf(advisor), replacement.apply(advisor.getAdvice())));
        }
    }

    /** Ends the chain with the advice that makes a returned Err of an early return, before any other advice sees that. */
    void end(BiPredicate<Method, Class<?>> applies) {
        int length = proxy.getAdvisorCount() + 1;
        // Advice that someone appends later must not be skipped.
        proxy.addAdvisor(new Added(
                applies, call -> ownPlans.of(call).proceed(call, proxy.getAdvisorCount() == length)));
    }

    private static BiPredicate<Method, Class<?>> methodsOf(Advisor advisor) {
        MethodMatcher advised = advisor instanceof PointcutAdvisor pointed
                ? pointed.getPointcut().getMethodMatcher()
                : MethodMatcher.TRUE;
        return advised::matches;
    }

    List<Advisor> advisors(Predicate<Advisor> filter) {
        return Arrays.stream(proxy.getAdvisors()).filter(filter).toList();
    }

    boolean isEdited() {
        return !advisors(Added.class::isInstance).isEmpty();
    }

    private static final class Added extends StaticMethodMatcherPointcutAdvisor {

        private static final long serialVersionUID = 1L;

        private final transient BiPredicate<Method, Class<?>> applies;

        Added(BiPredicate<Method, Class<?>> applies, MethodInterceptor advice) {
            super(advice);
            this.applies = applies;
        }

        @Override
        public boolean matches(Method invoked, Class<?> targetClass) {
            Class<?> beanClass = ClassUtils.getUserClass(targetClass);
            return Declarations.returnsResult(Declarations.specific(invoked, beanClass), beanClass)
                    && applies.test(invoked, targetClass);
        }
    }
}
