package dev.risky.spring.aop;

import dev.risky.spring.MisuseException;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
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

    private static final String TRANSACTION_BEANS = "riskyTransactionBeanPostProcessor";

    private ChildContexts() {}

    static void adopt(ConfigurableApplicationContext child) {
        ConfigurableListableBeanFactory beans = child.getBeanFactory();
        UnsupportedUsageReporter reporter = new UnsupportedUsageReporter(child.getEnvironment());
        MethodPlans plans = new MethodPlans(reporter);
        plans.setBeanFactory(beans);
        ProxyFitter fitter = new ProxyFitter(plans);
        beans.registerSingleton(ProxyFitter.NAME, fitter);
        beans.addBeanPostProcessor(fitter);
        MisuseException.checkAll(List.of(beans.getSingletonNames()), name -> revisit(name, fitter));
        plans.afterSingletonsInstantiated();
        fitter.afterSingletonsInstantiated();
        reporter.start();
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
            // A template has been injected by now, and cannot be replaced. A manager can still get its listeners.
            if (beans.containsBean(TRANSACTION_BEANS)) {
                beans.getBean(TRANSACTION_BEANS, BeanPostProcessor.class).postProcessBeforeInitialization(bean, name);
            }
        }
    }

    private static boolean namesResult(Method method, Class<?> type) {
        Class<?> beanClass = ClassUtils.getUserClass(type);
        ReturnShape shape = ReturnShape.of(Declarations.specific(method, beanClass), beanClass);
        return shape != null && shape.namesResult();
    }
}
