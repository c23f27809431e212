package dev.risky.spring.aop;

import dev.risky.spring.MisuseException;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.Names;
import dev.risky.spring.plan.Declarations;
import dev.risky.spring.plan.MethodPlans;
import dev.risky.spring.plan.ReturnShape;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.aop.SpringProxy;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.core.Ordered;
import org.springframework.util.ClassUtils;

/**
 * Looks at a whole context once it has started. A child context inherits Risky's advisors but no post-processor, so one
 * that has no auto-configuration of its own is fitted here.
 */
final class ContextCheck implements ApplicationListener<ContextRefreshedEvent>, Ordered {

    /** The beans that {@code mode = ASPECTJ} registers, and the annotations that each acts on. */
    private static final Map<String, List<String>> WEAVERS = new TreeMap<>(Map.of(
            "org.springframework.transaction.config.internalTransactionAspect",
            List.of("org.springframework.transaction.annotation.Transactional", "jakarta.transaction.Transactional"),
            "org.springframework.cache.config.internalCacheAspect",
            List.of(
                    "org.springframework.cache.annotation.Cacheable",
                    "org.springframework.cache.annotation.CachePut",
                    "org.springframework.cache.annotation.CacheEvict",
                    "org.springframework.cache.annotation.Caching")));

    private final ProxyFitter own;

    ContextCheck(ProxyFitter own) {
        this.own = own;
    }

    @Override
    public void onApplicationEvent(ContextRefreshedEvent event) {
        if (!(event.getApplicationContext() instanceof ConfigurableApplicationContext context)) {
            return;
        }
        if (context.getBeanFactory() == own.plans().beans()) {
            checkWeaving(own.plans());
        } else if (!context.containsLocalBean(ProxyFitter.NAME)) {
            checkWeaving(adopt(context));
        }
    }

    private MethodPlans adopt(ConfigurableApplicationContext child) {
        ConfigurableListableBeanFactory beans = child.getBeanFactory();
        MethodPlans plans = new MethodPlans(beans, child.getEnvironment());
        ProxyFitter fitter = new ProxyFitter(plans, own.guards());
        beans.registerSingleton(ProxyFitter.NAME, fitter);
        beans.addBeanPostProcessor(fitter);
        List<Misuse> found = new ArrayList<>();
        List<Runnable> steps = new ArrayList<>();
        for (String name : beans.getSingletonNames()) {
            Class<?> type = beans.getType(name, false);
            // A factory's product is asked for only if it is a proxy, since asking may make it.
            Object bean = type != null && (type.isInterface() || SpringProxy.class.isAssignableFrom(type))
                    ? beans.getBean(name)
                    : beans.getSingleton(name);
            if (bean != null) {
                steps.add(() -> fitter.postProcessAfterInitialization(
                        bean instanceof SpringProxy ? bean : plans.postProcessBeforeInitialization(bean, name), name));
            }
        }
        steps.add(plans::afterSingletonsInstantiated);
        try {
            MisuseException.checkAll(steps, Runnable::run);
        } catch (MisuseException misuse) {
            found.addAll(misuse.misuses());
        }
        plans.shortfalls().report(found);
        return plans;
    }

    private static void checkWeaving(MethodPlans plans) {
        ConfigurableListableBeanFactory beans = plans.beans();
        List<String> woven = WEAVERS.entrySet().stream()
                .filter(weaver -> beans.containsBeanDefinition(weaver.getKey()))
                .flatMap(weaver -> weaver.getValue().stream())
                .toList();
        if (woven.isEmpty()) {
            return;
        }
        List<Misuse> found = new ArrayList<>();
        for (String name : beans.getBeanDefinitionNames()) {
            Class<?> type = beans.getBeanDefinition(name).isAbstract() ? null : beans.getType(name, false);
            Class<?> beanClass = type == null ? Object.class : ClassUtils.getUserClass(type);
            Declarations.methods(beanClass, method -> {
                        ReturnShape shape = ReturnShape.of(method, beanClass);
                        return shape != null
                                && shape.resultType() != null
                                && woven.stream()
                                        .anyMatch(annotation -> Declarations.isCovered(method, beanClass, annotation));
                    })
                    .forEach(method -> found.add(new Misuse(
                                    "with mode = ASPECTJ no proxy advises it, so its Err is committed and cached like an Ok.",
                                    "Use the default proxy mode; or end the method with unwrap(), so that it throws.")
                            .in(Names.of(beanClass, method))));
        }
        plans.shortfalls().report(found);
    }

    /** Before the application's own listeners, which may call its beans. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }
}
