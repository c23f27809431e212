package dev.risky.spring.aop;

import dev.risky.spring.plan.MethodDeclarations;
import dev.risky.spring.plan.MethodPlanRegistry;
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
 * Installs {@link ResultAdvisorChainFactory} on the proxies of each bean that may return a Result. The proxies'
 * advisors are not changed.
 *
 * <p>Because this post-processor is {@link Ordered}, it is registered together with Spring's auto-proxy creator, and so
 * sees beans that are created early. Because it is a {@link MergedBeanDefinitionPostProcessor},
 * {@code PostProcessorRegistrationDelegate.registerBeanPostProcessors} then moves it behind the other post-processors,
 * and so it sees every proxy.
 */
final class AdvisorChainBeanPostProcessor
        implements SmartInstantiationAwareBeanPostProcessor,
                MergedBeanDefinitionPostProcessor,
                SmartInitializingSingleton,
                ApplicationListener<ContextRefreshedEvent>,
                Ordered {

    static final String NAME = "riskyAdvisorChainBeanPostProcessor";

    private final MethodPlanRegistry plans;
    private final AdviceValidator validator;
    private volatile @Nullable Collection<ResultAdviceAdapter> adapters;

    AdvisorChainBeanPostProcessor(MethodPlanRegistry plans) {
        this.plans = plans;
        this.validator = new AdviceValidator(this);
    }

    MethodPlanRegistry plans() {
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
        if (!(advisor instanceof ResultAspectAdvisor)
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
        AspectJModeValidator.check(plans);
    }

    @Override
    public void onApplicationEvent(ContextRefreshedEvent event) {
        if (event.getApplicationContext() instanceof ConfigurableApplicationContext context
                && !context.containsLocalBean(NAME)) {
            ChildContextAdapter.adopt(context);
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
            installChainFactory(ProxyLayers.around(bean));
        }
        return bean;
    }

    private void installChainFactory(List<ProxyLayers.Layer> layers) {
        ProxyLayers.Layer aspectLayer = aspectLayerOf(layers);
        if (aspectLayer == null) {
            return;
        }
        ProxyTargetMetadata targetMetadata = ProxyTargetMetadata.of(layers);
        List<Advisor> advisors =
                layers.stream().flatMap(layer -> layer.advisors().stream()).toList();
        boolean needsChainFactory = false;
        for (Class<?> beanClass : targetMetadata.classes()) {
            needsChainFactory |=
                    validator.validate(beanClass, advisors) || MethodDeclarations.mayBeAnnotated(beanClass);
            plans.register(beanClass);
        }
        for (ProxyLayers.Layer layer : layers) {
            AdvisorChainFactory delegate = layer.config().getAdvisorChainFactory();
            if (needsChainFactory && !(delegate instanceof ResultAdvisorChainFactory)) {
                layer.setChainFactory(new ResultAdvisorChainFactory(
                        delegate, plans.beans(), targetMetadata, layer.proxy() == aspectLayer.proxy()));
            }
        }
    }

    /**
     * Chooses the proxy that runs the aspects: the outermost proxy with Risky's advisor, a cache or a transaction. If
     * there is no such proxy, the outermost proxy is chosen, provided that its target is static.
     */
    private ProxyLayers.@Nullable Layer aspectLayerOf(List<ProxyLayers.Layer> layers) {
        for (ProxyLayers.Layer layer : layers) {
            for (Advisor advisor : layer.advisors()) {
                if (advisor instanceof ResultAspectAdvisor || kindOf(advisor) != ResultAdviceAdapter.Kind.OTHER) {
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
