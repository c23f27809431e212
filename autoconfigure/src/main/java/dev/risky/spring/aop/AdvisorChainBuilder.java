package dev.risky.spring.aop;

import dev.risky.spring.aop.ResultAdviceAdapter.Kind;
import dev.risky.spring.plan.MethodPlan;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.Advisor;
import org.springframework.aop.Pointcut;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.core.Ordered;

/**
 * Orders and adapts the advisors of one method that may return a Result.
 *
 * <p>Order values alone cannot produce the right order. Spring's transaction and cache advice tie at the lowest
 * precedence, an application may move either, and advice that a post-processor adds has no order at all.
 */
final class AdvisorChainBuilder {

    /**
     * Spring Framework 7 puts the advice in this package outermost, where it would see only the converted Err and never
     * the exception. The builder moves that advice inside the aspects.
     */
    private static final String RESILIENCE_PACKAGE = "org.springframework.resilience.";

    private final List<Advisor> advisors;
    private final Method invoked;
    private final Class<?> targetClass;
    private final AdvisorChainBeanPostProcessor postProcessor;

    AdvisorChainBuilder(
            List<Advisor> advisors, Method invoked, Class<?> targetClass, AdvisorChainBeanPostProcessor postProcessor) {
        this.advisors = new ArrayList<>(advisors);
        this.invoked = invoked;
        this.targetClass = targetClass;
        this.postProcessor = postProcessor;
    }

    static boolean applies(Advisor advisor, Method method, Class<?> targetClass) {
        return pointcutOf(advisor).getClassFilter().matches(targetClass)
                && pointcutOf(advisor).getMethodMatcher().matches(method, targetClass);
    }

    List<Advisor> arrange(MethodPlan plan, List<MethodInterceptor> aspects, boolean callsInnerProxy) {
        List<Advisor> given = List.copyOf(advisors);
        order(plan, aspects, callsInnerProxy);
        // Skip the advisors that Risky has just added. Looking up an adapter for them would create the adapter beans,
        // and no bean can be created while the context closes.
        advisors.replaceAll(advisor -> given.contains(advisor) ? adapted(advisor, plan) : advisor);
        return advisors;
    }

    private void order(MethodPlan plan, List<MethodInterceptor> aspects, boolean callsInnerProxy) {
        if (plan.shape().namesResult()) {
            breakTies();
        }
        boolean hasCacheOrTransaction = advisors.stream().anyMatch(this::isCacheOrTransaction);
        // The aspects go where their advisor is, or ahead of a cache or transaction that is further out.
        int position = (int) advisors.stream()
                .takeWhile(advisor -> !(advisor instanceof ResultAspectAdvisor || isCacheOrTransaction(advisor)))
                .count();
        advisors.removeIf(ResultAspectAdvisor.class::isInstance);
        if (aspects.isEmpty()
                && !hasCacheOrTransaction
                && !(callsInnerProxy && plan.shape().namesResult())) {
            return;
        }

        List<Advisor> inserted = new ArrayList<>();
        inserted.add(new DefaultPointcutAdvisor(
                new CallStateMethodInterceptor(plan, !aspects.isEmpty(), hasCacheOrTransaction, callsInnerProxy)));
        aspects.forEach(aspect -> inserted.add(new DefaultPointcutAdvisor(aspect)));
        if (!aspects.isEmpty()) {
            List<Advisor> resilience = advisors.subList(0, position).stream()
                    .filter(advisor -> advisor.getAdvice().getClass().getName().startsWith(RESILIENCE_PACKAGE))
                    .toList();
            advisors.subList(0, position).removeIf(resilience::contains);
            position -= resilience.size();
            inserted.addAll(resilience);
            advisors.add(new DefaultPointcutAdvisor(new TargetInvokingMethodInterceptor(plan)));
        } else if (!hasCacheOrTransaction) {
            // Insert at the front, because a repository's chain ends in advice that does not proceed.
            position = 0;
        }
        advisors.addAll(position, inserted);
    }

    /**
     * Moves a cache outside a transaction that has the same default order. With the cache inside, an Ok would be stored
     * before its commit could fail. All other advice keeps its position.
     */
    private void breakTies() {
        List<Advisor> applying = advisors.stream()
                .filter(advisor -> applies(advisor, invoked, targetClass))
                .toList();
        for (int next = 1; next < applying.size(); next++) {
            Advisor outer = applying.get(next - 1);
            Advisor inner = applying.get(next);
            if (postProcessor.kindOf(outer) == Kind.TRANSACTION
                    && postProcessor.kindOf(inner) == Kind.CACHE
                    && hasNoOrder(outer)) {
                Collections.swap(advisors, advisors.indexOf(outer), advisors.indexOf(inner));
            }
        }
    }

    private Advisor adapted(Advisor advisor, MethodPlan plan) {
        ResultAdviceAdapter adapter = postProcessor.adapterOf(advisor);
        return adapter == null || !applies(advisor, invoked, targetClass)
                ? advisor
                : new DefaultPointcutAdvisor(
                        pointcutOf(advisor),
                        adapter.adapt((MethodInterceptor) advisor.getAdvice(), plan, postProcessor.plans()));
    }

    private boolean isCacheOrTransaction(Advisor advisor) {
        return postProcessor.kindOf(advisor) != Kind.OTHER && applies(advisor, invoked, targetClass);
    }

    private static boolean hasNoOrder(Advisor advisor) {
        return advisor instanceof Ordered ordered && ordered.getOrder() == Ordered.LOWEST_PRECEDENCE;
    }

    private static Pointcut pointcutOf(Advisor advisor) {
        return advisor instanceof PointcutAdvisor pointed ? pointed.getPointcut() : Pointcut.TRUE;
    }
}
