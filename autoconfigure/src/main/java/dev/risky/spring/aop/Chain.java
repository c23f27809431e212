package dev.risky.spring.aop;

import dev.risky.spring.plan.MethodPlan;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.Advisor;
import org.springframework.aop.Pointcut;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.core.Ordered;

/**
 * The advisors of one method that may return a Result, being put in order.
 *
 * <p>Order values cannot do that. Spring's transaction and cache advice tie at the lowest precedence, an application may
 * move either, and advice that a post-processor adds has no order at all.
 */
final class Chain {

    /** Spring Framework 7 puts these outermost, where they would only ever see the Err, and never the exception. */
    private static final String RESILIENCE_PACKAGE = "org.springframework.resilience.";

    private final List<Advisor> advisors;
    private final Method invoked;
    private final Class<?> targetClass;
    private final ProxyFitter fitter;

    Chain(List<Advisor> advisors, Method invoked, Class<?> targetClass, ProxyFitter fitter) {
        this.advisors = new ArrayList<>(advisors);
        this.invoked = invoked;
        this.targetClass = targetClass;
        this.fitter = fitter;
    }

    static boolean applies(Advisor advisor, Method method, Class<?> targetClass) {
        return pointcutOf(advisor).getClassFilter().matches(targetClass)
                && pointcutOf(advisor).getMethodMatcher().matches(method, targetClass);
    }

    List<Advisor> arrange(MethodPlan plan, List<MethodInterceptor> aspects, boolean passesOn) {
        List<Advisor> given = List.copyOf(advisors);
        order(plan, aspects, passesOn);
        // Asking about Risky's own advisors would make the adapters, and no bean can be made while the context closes.
        advisors.replaceAll(advisor -> given.contains(advisor) ? adapted(advisor, plan) : advisor);
        return advisors;
    }

    private void order(MethodPlan plan, List<MethodInterceptor> aspects, boolean passesOn) {
        if (plan.shape().namesResult()) {
            breakTies();
        }
        boolean isGuarded = first(this::isGuarded) < advisors.size();
        int place = first(advisor -> advisor instanceof AspectAdvisor || isGuarded(advisor));
        advisors.removeIf(AspectAdvisor.class::isInstance);
        if (aspects.isEmpty() && !isGuarded && !(passesOn && plan.shape().namesResult())) {
            return;
        }

        List<Advisor> ours = new ArrayList<>();
        ours.add(always(new Gate(plan, !aspects.isEmpty(), isGuarded, passesOn)));
        aspects.forEach(aspect -> ours.add(always(aspect)));
        if (!aspects.isEmpty()) {
            List<Advisor> resilience = advisors.subList(0, place).stream()
                    .filter(advisor -> advisor.getAdvice().getClass().getName().startsWith(RESILIENCE_PACKAGE))
                    .toList();
            advisors.subList(0, place).removeIf(resilience::contains);
            place -= resilience.size();
            ours.addAll(resilience);
            advisors.add(always(new DirectCall(plan)));
        } else if (!isGuarded) {
            // A repository's chain ends in advice that does not proceed.
            place = 0;
        }
        advisors.addAll(place, ours);
    }

    /** With the cache inside the transaction, an Ok would be stored before its commit could fail. No other advice changes sides. */
    private void breakTies() {
        List<Advisor> applying = advisors.stream()
                .filter(advisor -> applies(advisor, invoked, targetClass))
                .toList();
        for (int next = 1; next < applying.size(); next++) {
            ResultAdviceAdapter.Kind outer = fitter.kindOf(applying.get(next - 1));
            ResultAdviceAdapter.Kind inner = fitter.kindOf(applying.get(next));
            if (outer == ResultAdviceAdapter.Kind.TRANSACTION
                    && inner == ResultAdviceAdapter.Kind.CACHE
                    && hasNoOrder(applying.get(next - 1))) {
                Collections.swap(
                        advisors, advisors.indexOf(applying.get(next - 1)), advisors.indexOf(applying.get(next)));
            }
        }
    }

    private Advisor adapted(Advisor advisor, MethodPlan plan) {
        ResultAdviceAdapter adapter = fitter.adapterOf(advisor);
        return adapter == null || !applies(advisor, invoked, targetClass)
                ? advisor
                : new DefaultPointcutAdvisor(
                        pointcutOf(advisor),
                        adapter.adapt((MethodInterceptor) advisor.getAdvice(), plan, fitter.plans()));
    }

    private boolean isGuarded(Advisor advisor) {
        return fitter.kindOf(advisor) != ResultAdviceAdapter.Kind.OTHER && applies(advisor, invoked, targetClass);
    }

    /** The size, if there is none. */
    private int first(Predicate<Advisor> wanted) {
        return (int) advisors.stream().takeWhile(wanted.negate()).count();
    }

    private static boolean hasNoOrder(Advisor advisor) {
        return advisor instanceof Ordered ordered && ordered.getOrder() == Ordered.LOWEST_PRECEDENCE;
    }

    private static Pointcut pointcutOf(Advisor advisor) {
        return advisor instanceof PointcutAdvisor pointed ? pointed.getPointcut() : Pointcut.TRUE;
    }

    private static Advisor always(MethodInterceptor advice) {
        return new DefaultPointcutAdvisor(advice);
    }
}
