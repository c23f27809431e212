package dev.risky.spring.aop;

import dev.risky.Result;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.ReturnShape;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.SpringProxy;
import org.springframework.aop.aspectj.AbstractAspectJAdvice;
import org.springframework.aop.aspectj.AspectJProxyUtils;
import org.springframework.aop.aspectj.InstantiationModelAwarePointcutAdvisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AdvisedSupport;
import org.springframework.aop.framework.AdvisorChainFactory;
import org.springframework.aop.interceptor.ExposeInvocationInterceptor;
import org.springframework.aop.support.AbstractBeanFactoryPointcutAdvisor;
import org.springframework.beans.factory.BeanFactory;

/**
 * Makes the chain of each method of one proxy, which Spring asks for at the method's first call and then keeps. A method
 * that cannot return a Result gets the chain that it would have without Risky.
 *
 * @param springs the factory that the proxy had
 * @param beans is written as its id, so a bean that is read back finds its context
 * @param leads whether this is the proxy, of all around the bean, that must see to the aspects
 */
@SuppressWarnings("serial")
record PlannedChains(AdvisorChainFactory springs, BeanFactory beans, Behind behind, boolean leads)
        implements AdvisorChainFactory, Serializable {

    @Override
    public List<Object> getInterceptorsAndDynamicInterceptionAdvice(
            Advised proxy, Method invoked, @Nullable Class<?> targetClass) {
        AdvisedSupport arranged = new AdvisedSupport();
        arranged.setPreFiltered(proxy.isPreFiltered());
        List<Advisor> advisors = Arrays.stream(proxy.getAdvisors())
                .map(this::withAdvice)
                .filter(advisor -> !isByPointcut(advisor))
                .toList();
        arranged.addAdvisors(arrange(withoutNeedlessExposure(advisors), invoked, targetClass, proxy));
        return springs.getInterceptorsAndDynamicInterceptionAdvice(arranged, invoked, targetClass);
    }

    private List<Advisor> arrange(
            List<Advisor> advisors, Method invoked, @Nullable Class<?> targetClass, Advised proxy) {
        Class<?> beanClass = behind.classOf(invoked, targetClass);
        ProxyFitter fitter = beans.getBean(ProxyFitter.NAME, ProxyFitter.class);
        MethodPlan shared = invoked.getDeclaringClass() == Object.class || ReturnShape.of(invoked, beanClass) == null
                ? null
                : fitter.plans().find(invoked, beanClass);
        if (shared == null) {
            return withoutOurs(advisors);
        }
        MethodPlan plan = shared.on(Proxies.targetOf(proxy));
        boolean hasAspects = (leads || advisors.stream().anyMatch(AspectAdvisor.class::isInstance))
                && beans.containsBean(AspectAdvisor.NAME);
        List<MethodInterceptor> aspects = hasAspects
                ? beans.getBean(AspectAdvisor.NAME, AspectAdvisor.class).boundTo(plan)
                : List.of();
        boolean passesOn = targetClass != null
                && (SpringProxy.class.isAssignableFrom(targetClass)
                        || (!invoked.isDefault() && !invoked.getDeclaringClass().isAssignableFrom(targetClass)));
        return new Chain(advisors, invoked, targetClass == null ? invoked.getDeclaringClass() : targetClass, fitter)
                .arrange(plan, aspects, passesOn);
    }

    /** The advisors that Spring has made from the aspects' pointcuts. The plan applies the aspects in their place. */
    private static boolean isByPointcut(Advisor advisor) {
        return advisor instanceof InstantiationModelAwarePointcutAdvisor
                && advisor.getAdvice() instanceof AbstractAspectJAdvice advice
                && PlannedAspect.class.isAssignableFrom(
                        advice.getAspectJAdviceMethod().getDeclaringClass());
    }

    /** Spring's transaction and cache advisors lose their advice when they are read back. The context's own have it. */
    private Advisor withAdvice(Advisor advisor) {
        boolean hasLostIt = advisor instanceof AbstractBeanFactoryPointcutAdvisor lazy
                && lazy.getAdviceBeanName() == null
                && Result.attempt(advisor::getAdvice).isErr();
        return hasLostIt ? beans.getBean(advisor.getClass()) : advisor;
    }

    /** Spring adds this to every method of a bean that has any AspectJ advice, and ours has no use for it. */
    private static List<Advisor> withoutNeedlessExposure(List<Advisor> advisors) {
        List<Advisor> without = new ArrayList<>(advisors);
        without.remove(ExposeInvocationInterceptor.ADVISOR);
        return advisors.stream().noneMatch(AspectAdvisor.class::isInstance)
                        || AspectJProxyUtils.makeAdvisorChainAspectJCapableIfNecessary(withoutOurs(without))
                ? advisors
                : without;
    }

    private static List<Advisor> withoutOurs(List<Advisor> advisors) {
        List<Advisor> others = new ArrayList<>(advisors);
        others.removeIf(AspectAdvisor.class::isInstance);
        return others;
    }
}
