package dev.risky.spring.aop;

import dev.risky.spring.plan.Declarations;
import dev.risky.spring.plan.MethodPlans;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.SpringProxy;
import org.springframework.aop.framework.AdvisorChainFactory;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.aop.interceptor.ExposeInvocationInterceptor;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.SmartInstantiationAwareBeanPostProcessor;
import org.springframework.beans.factory.support.MergedBeanDefinitionPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.core.Ordered;

/**
 * Gives {@link PlannedChains} to the proxies of each bean that may return a Result. Their advisors stay as they are.
 *
 * <p>Being ordered, it starts work together with Spring's auto-proxying, and so sees beans that are made early. Being a
 * {@link MergedBeanDefinitionPostProcessor}, it is then moved behind all others, and so sees every proxy.
 */
final class ProxyFitter
        implements SmartInstantiationAwareBeanPostProcessor,
                MergedBeanDefinitionPostProcessor,
                ApplicationListener<ContextRefreshedEvent>,
                Ordered {

    static final String NAME = "riskyProxyFitter";

    private final MethodPlans plans;
    private final Coverage coverage;
    private volatile @Nullable Collection<Guard> guards;

    ProxyFitter(MethodPlans plans) {
        this.plans = plans;
        this.coverage = new Coverage(this, plans.shortfalls());
    }

    MethodPlans plans() {
        return plans;
    }

    /** Under no lock, since it may make beans. */
    Collection<Guard> guards() {
        Collection<Guard> known = guards;
        if (known == null) {
            guards = known = BeanFactoryUtils.beansOfTypeIncludingAncestors(plans.beans(), Guard.class, false, false)
                    .values();
        }
        return known;
    }

    /** Null for most advice. The guards are not made until some advice is not Risky's own. */
    @Nullable
    Guard guardOf(Advisor advisor) {
        if (!(advisor instanceof AspectAdvisor) && !ExposeInvocationInterceptor.ADVISOR.equals(advisor)) {
            for (Guard guard : guards()) {
                if (guard.guards(advisor.getAdvice())) {
                    return guard;
                }
            }
        }
        return null;
    }

    @Override
    public void onApplicationEvent(ContextRefreshedEvent event) {
        if (event.getApplicationContext() instanceof ConfigurableApplicationContext context) {
            if (context.getBeanFactory() == plans.beans()) {
                Weaving.check(plans);
            } else if (!context.containsLocalBean(NAME)) {
                Weaving.check(ChildContexts.adopt(context));
            }
        }
    }

    /** In a circular reference the proxy is made early, and is not shown again after initialisation. */
    @Override
    public Object getEarlyBeanReference(Object bean, String beanName) {
        return postProcessAfterInitialization(bean, beanName);
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        // A scoped proxy only leads to the bean's own.
        if (bean instanceof SpringProxy && !(bean instanceof AopInfrastructureBean)) {
            fit(Proxies.around(bean));
        }
        return bean;
    }

    private void fit(List<Proxies.Layer> layers) {
        Proxies.Layer leader = leaderOf(layers);
        if (leader == null) {
            return;
        }
        Behind behind = Behind.of(layers);
        boolean concernsUs = coverage.check(behind, layers);
        for (Class<?> beanClass : behind.classes()) {
            concernsUs |= Declarations.mayBeAnnotated(beanClass);
            plans.meet(beanClass);
        }
        for (Proxies.Layer layer : layers) {
            AdvisorChainFactory springs = layer.config().getAdvisorChainFactory();
            if (concernsUs && !(springs instanceof PlannedChains)) {
                layer.use(new PlannedChains(springs, plans.beans(), behind, layer.proxy() == leader.proxy()));
            }
        }
    }

    /** The outermost proxy with an aspect of ours or advice to guard; or else just the outermost, if its target is fixed. */
    private Proxies.@Nullable Layer leaderOf(List<Proxies.Layer> layers) {
        for (Proxies.Layer layer : layers) {
            for (Advisor advisor : layer.advisors()) {
                if (advisor instanceof AspectAdvisor || guardOf(advisor) != null) {
                    return layer;
                }
            }
        }
        return !layers.isEmpty() && layers.get(0).config().getTargetSource().isStatic() ? layers.get(0) : null;
    }

    @Override
    public void postProcessMergedBeanDefinition(RootBeanDefinition definition, Class<?> beanType, String beanName) {}

    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }
}
