package dev.risky.spring.aop;

import dev.risky.Result;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.returns.ReturnShape;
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
 * Builds the interceptor chain for each method of one proxy. Spring asks for a chain at the method's first call, and
 * caches it. A method that cannot return a Result gets the chain that it would have without Risky.
 *
 * @param delegate the proxy's original chain factory
 * @param beans the bean factory, which is serialized as its id, so that a deserialized bean finds its context
 * @param runsAspects whether this proxy, among all the proxies around the bean, is responsible for running the aspects
 */
@SuppressWarnings("serial")
record ResultAdvisorChainFactory(
        AdvisorChainFactory delegate, BeanFactory beans, ProxyTargetMetadata targetMetadata, boolean runsAspects)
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
        return delegate.getInterceptorsAndDynamicInterceptionAdvice(arranged, invoked, targetClass);
    }

    private List<Advisor> arrange(
            List<Advisor> advisors, Method invoked, @Nullable Class<?> targetClass, Advised proxy) {
        Class<?> beanClass = targetMetadata.classOf(invoked, targetClass);
        AdvisorChainBeanPostProcessor postProcessor =
                beans.getBean(AdvisorChainBeanPostProcessor.NAME, AdvisorChainBeanPostProcessor.class);
        MethodPlan shared = invoked.getDeclaringClass() == Object.class || ReturnShape.of(invoked, beanClass) == null
                ? null
                : postProcessor.plans().find(invoked, beanClass);
        if (shared == null) {
            return withoutAspectAdvisor(advisors);
        }
        MethodPlan plan = shared.on(ProxyLayers.targetOf(proxy));
        boolean hasAspects = (runsAspects || advisors.stream().anyMatch(ResultAspectAdvisor.class::isInstance))
                && beans.containsBean(ResultAspectAdvisor.NAME);
        List<MethodInterceptor> aspects = hasAspects
                ? beans.getBean(ResultAspectAdvisor.NAME, ResultAspectAdvisor.class)
                        .boundTo(plan)
                : List.of();
        boolean callsInnerProxy = targetClass != null
                && (SpringProxy.class.isAssignableFrom(targetClass)
                        || (!invoked.isDefault() && !invoked.getDeclaringClass().isAssignableFrom(targetClass)));
        Class<?> pointcutClass = targetClass == null ? invoked.getDeclaringClass() : targetClass;
        return new AdvisorChainBuilder(advisors, invoked, pointcutClass, postProcessor)
                .arrange(plan, aspects, callsInnerProxy);
    }

    /**
     * Returns whether Spring created the advisor from the pointcut of one of Risky's aspects. Such an advisor is
     * dropped, because the plan applies the aspects.
     */
    private static boolean isByPointcut(Advisor advisor) {
        return advisor instanceof InstantiationModelAwarePointcutAdvisor
                && advisor.getAdvice() instanceof AbstractAspectJAdvice advice
                && AbstractResultAspect.class.isAssignableFrom(
                        advice.getAspectJAdviceMethod().getDeclaringClass());
    }

    /**
     * Replaces a deserialized transaction or cache advisor with the context's own.
     * {@code AbstractBeanFactoryPointcutAdvisor} keeps its advice in a transient field, so deserialization loses the
     * advice.
     */
    private Advisor withAdvice(Advisor advisor) {
        boolean hasLostAdvice = advisor instanceof AbstractBeanFactoryPointcutAdvisor lazy
                && lazy.getAdviceBeanName() == null
                && Result.attempt(advisor::getAdvice).isErr();
        return hasLostAdvice ? beans.getBean(advisor.getClass()) : advisor;
    }

    /**
     * Removes {@link ExposeInvocationInterceptor} if only Risky's advisor caused it to be added.
     * {@code AspectJProxyUtils.makeAdvisorChainAspectJCapableIfNecessary} adds it for every method of a bean that has
     * any AspectJ advice, but Risky's advice does not need it.
     */
    private static List<Advisor> withoutNeedlessExposure(List<Advisor> advisors) {
        List<Advisor> without = new ArrayList<>(advisors);
        without.remove(ExposeInvocationInterceptor.ADVISOR);
        return advisors.stream().noneMatch(ResultAspectAdvisor.class::isInstance)
                        || AspectJProxyUtils.makeAdvisorChainAspectJCapableIfNecessary(withoutAspectAdvisor(without))
                ? advisors
                : without;
    }

    private static List<Advisor> withoutAspectAdvisor(List<Advisor> advisors) {
        List<Advisor> others = new ArrayList<>(advisors);
        others.removeIf(ResultAspectAdvisor.class::isInstance);
        return others;
    }
}
