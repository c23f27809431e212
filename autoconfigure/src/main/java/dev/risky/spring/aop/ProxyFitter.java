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
 * Installs {@link PlannedChains} on the proxies of each bean that may return a Result. The proxies' advisors are not
 * changed.
 *
 * <p>Because this post-processor is {@link Ordered}, it is registered together with Spring's auto-proxy creator, and so
 * sees beans that are created early. Because it is a {@link MergedBeanDefinitionPostProcessor},
 * {@code PostProcessorRegistrationDelegate.registerBeanPostProcessors} then moves it behind the other post-processors,
 * and so it sees every proxy.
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

    /** Looks up the adapters without holding a lock, because the look-up may create beans. */
    private Collection<ResultAdviceAdapter> adapters() {
        Collection<ResultAdviceAdapter> known = adapters;
        if (known == null) {
            adapters = known = BeanFactoryUtils.beansOfTypeIncludingAncestors(
                            plans.beans(), ResultAdviceAdapter.class, false, false)
                    .values();
        }
        return known;
    }

    /**
     * Returns the adapter for the advisor, or null if there is none, as for most advice. The adapter beans are not
     * created until some advice is not Risky's own.
     */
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

    /**
     * Processes the early proxy of a circular reference, which Spring does not pass to
     * {@link #postProcessAfterInitialization}.
     */
    @Override
    public Object getEarlyBeanReference(Object bean, String beanName) {
        return postProcessAfterInitialization(bean, beanName);
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        // Skip a scoped proxy, which only delegates to the bean's own proxy.
        if (bean instanceof SpringProxy && !(bean instanceof AopInfrastructureBean)) {
            installChainFactory(Proxies.around(bean));
        }
        return bean;
    }

    private void installChainFactory(List<Proxies.Layer> layers) {
        Proxies.Layer aspectLayer = aspectLayerOf(layers);
        if (aspectLayer == null) {
            return;
        }
        Behind targetMetadata = Behind.of(layers);
        List<Advisor> advisors =
                layers.stream().flatMap(layer -> layer.advisors().stream()).toList();
        boolean needsChainFactory = false;
        for (Class<?> beanClass : targetMetadata.classes()) {
            needsChainFactory |= validator.validate(beanClass, advisors) || Declarations.mayBeAnnotated(beanClass);
            plans.meet(beanClass);
        }
        for (Proxies.Layer layer : layers) {
            AdvisorChainFactory delegate = layer.config().getAdvisorChainFactory();
            if (needsChainFactory && !(delegate instanceof PlannedChains)) {
                layer.setChainFactory(new PlannedChains(
                        delegate, plans.beans(), targetMetadata, layer.proxy() == aspectLayer.proxy()));
            }
        }
    }

    /**
     * Chooses the proxy that runs the aspects: the outermost proxy with Risky's advisor, a cache or a transaction. If
     * there is no such proxy, the outermost proxy is chosen, provided that its target is static.
     */
    private Proxies.@Nullable Layer aspectLayerOf(List<Proxies.Layer> layers) {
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
