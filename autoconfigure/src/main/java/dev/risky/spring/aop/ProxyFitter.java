package dev.risky.spring.aop;

import dev.risky.spring.plan.Declarations;
import dev.risky.spring.plan.MethodPlans;
import java.util.Collection;
import java.util.List;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.SpringProxy;
import org.springframework.aop.framework.AdvisorChainFactory;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.aop.interceptor.ExposeInvocationInterceptor;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.SmartInitializingSingleton;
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
                SmartInitializingSingleton,
                ApplicationListener<ContextRefreshedEvent>,
                Ordered {

    static final String NAME = "riskyProxyFitter";

    private final MethodPlans plans;
    private final AdviceValidator validator;
    private volatile @Nullable Collection<ResultAdviceAdapter> adapters;

    ProxyFitter(MethodPlans plans) {
        this.plans = plans;
        this.validator = new AdviceValidator(this);
    }

    MethodPlans plans() {
        return plans;
    }

    /** Under no lock, since it may make beans. */
    private Collection<ResultAdviceAdapter> adapters() {
        Collection<ResultAdviceAdapter> known = adapters;
        if (known == null) {
            adapters = known = BeanFactoryUtils.beansOfTypeIncludingAncestors(
                            plans.beans(), ResultAdviceAdapter.class, false, false)
                    .values();
        }
        return known;
    }

    /** Null for most advice. The adapters are not made until some advice is not Risky's own. */
    @Nullable
    ResultAdviceAdapter adapterOf(Advisor advisor) {
        if (!(advisor instanceof AspectAdvisor)
                && !ExposeInvocationInterceptor.ADVISOR.equals(advisor)
                && advisor.getAdvice() instanceof MethodInterceptor advice) {
            for (ResultAdviceAdapter adapter : adapters()) {
                if (adapter.supports(advice, plans.beans())) {
                    return adapter;
                }
            }
        }
        return null;
    }

    ResultAdviceAdapter.Kind kindOf(Advisor advisor) {
        ResultAdviceAdapter adapter = adapterOf(advisor);
        return adapter == null ? ResultAdviceAdapter.Kind.OTHER : adapter.kind();
    }

    @Override
    public void afterSingletonsInstantiated() {
        validator.validateLazyBeans(plans.beans());
        Weaving.check(plans);
    }

    @Override
    public void onApplicationEvent(ContextRefreshedEvent event) {
        if (event.getApplicationContext() instanceof ConfigurableApplicationContext context
                && !context.containsLocalBean(NAME)) {
            ChildContexts.adopt(context);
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
        List<Advisor> advisors =
                layers.stream().flatMap(layer -> layer.advisors().stream()).toList();
        boolean concernsUs = false;
        for (Class<?> beanClass : behind.classes()) {
            concernsUs |= validator.validate(beanClass, advisors) || Declarations.mayBeAnnotated(beanClass);
            plans.meet(beanClass);
        }
        for (Proxies.Layer layer : layers) {
            AdvisorChainFactory springs = layer.config().getAdvisorChainFactory();
            if (concernsUs && !(springs instanceof PlannedChains)) {
                layer.use(new PlannedChains(springs, plans.beans(), behind, layer.proxy() == leader.proxy()));
            }
        }
    }

    /** The outermost proxy with an aspect of ours or a cache or transaction; or else just the outermost, if its target is fixed. */
    private Proxies.@Nullable Layer leaderOf(List<Proxies.Layer> layers) {
        for (Proxies.Layer layer : layers) {
            for (Advisor advisor : layer.advisors()) {
                if (advisor instanceof AspectAdvisor || kindOf(advisor) != ResultAdviceAdapter.Kind.OTHER) {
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
