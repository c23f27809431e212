package dev.risky.spring.aop;

import dev.risky.spring.MisuseException;
import dev.risky.spring.plan.Declarations;
import dev.risky.spring.plan.MethodPlans;
import dev.risky.spring.plan.ReturnShape;
import java.lang.reflect.Method;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.aop.SpringProxy;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ClassUtils;

/** A child context inherits Risky's advisor but no post-processor. One with no auto-configuration is fitted once it has started. */
final class ChildContexts {

    private ChildContexts() {}

    static MethodPlans adopt(ConfigurableApplicationContext child) {
        ConfigurableListableBeanFactory beans = child.getBeanFactory();
        MethodPlans plans = new MethodPlans(child.getEnvironment());
        plans.setBeanFactory(beans);
        ProxyFitter fitter = new ProxyFitter(plans);
        beans.registerSingleton(ProxyFitter.NAME, fitter);
        beans.addBeanPostProcessor(fitter);
        try {
            MisuseException.checkAll(List.of(beans.getSingletonNames()), name -> revisit(name, fitter));
            plans.afterSingletonsInstantiated();
        } catch (MisuseException misuse) {
            // The child has started, and its other methods work.
            plans.shortfalls().report(misuse.misuses());
        }
        return plans;
    }

    private static void revisit(String name, ProxyFitter fitter) {
        ConfigurableListableBeanFactory beans = fitter.plans().beans();
        Object bean = beans.getSingleton(name);
        // Asking for a factory's product may make it, so only one that can give a Result is asked for.
        Class<?> product =
                bean instanceof FactoryBean<?> factory && factory.isSingleton() ? factory.getObjectType() : null;
        if (product != null && Stream.of(product.getMethods()).anyMatch(method -> namesResult(method, product))) {
            bean = beans.getBean(name);
        }
        if (bean instanceof SpringProxy) {
            fitter.postProcessAfterInitialization(bean, name);
        } else if (bean != null) {
            fitter.plans().postProcessBeforeInitialization(bean, name);
            for (Guard guard : fitter.guards()) {
                if (guard instanceof BeanPostProcessor watcher) {
                    watcher.postProcessBeforeInitialization(bean, name);
                }
            }
        }
    }

    private static boolean namesResult(Method method, Class<?> type) {
        Class<?> beanClass = ClassUtils.getUserClass(type);
        ReturnShape shape = ReturnShape.of(Declarations.specific(method, beanClass), beanClass);
        return shape != null && shape.namesResult();
    }
}
