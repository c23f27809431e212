package dev.risky.spring.aop;

import dev.risky.spring.MisuseException;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import dev.risky.spring.plan.MethodDeclarations;
import dev.risky.spring.plan.MethodPlanRegistry;
import dev.risky.spring.returns.ReturnShape;
import java.lang.reflect.Method;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.aop.SpringProxy;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ClassUtils;

/**
 * Applies Risky's post-processing to a child context that has no auto-configuration, once that context has started. A
 * child context inherits Risky's advisor, but no post-processor.
 */
final class ChildContextAdapter {

    private static final String TRANSACTION_BEANS = "riskyTransactionBeanPostProcessor";

    private ChildContextAdapter() {}

    static void adopt(ConfigurableApplicationContext child) {
        ConfigurableListableBeanFactory beans = child.getBeanFactory();
        UnsupportedUsageReporter reporter = new UnsupportedUsageReporter(child.getEnvironment());
        MethodPlanRegistry plans = new MethodPlanRegistry(reporter);
        plans.setBeanFactory(beans);
        AdvisorChainBeanPostProcessor postProcessor = new AdvisorChainBeanPostProcessor(plans);
        beans.registerSingleton(AdvisorChainBeanPostProcessor.NAME, postProcessor);
        beans.addBeanPostProcessor(postProcessor);
        MisuseException.checkAll(List.of(beans.getSingletonNames()), name -> postProcess(name, postProcessor));
        plans.afterSingletonsInstantiated();
        postProcessor.afterSingletonsInstantiated();
        reporter.start();
    }

    private static void postProcess(String name, AdvisorChainBeanPostProcessor postProcessor) {
        ConfigurableListableBeanFactory beans = postProcessor.plans().beans();
        Object bean = beans.getSingleton(name);
        // Asking for a FactoryBean's product may create it, so ask only for a product that can return a Result.
        Class<?> product =
                bean instanceof FactoryBean<?> factory && factory.isSingleton() ? factory.getObjectType() : null;
        if (product != null && Stream.of(product.getMethods()).anyMatch(method -> namesResult(method, product))) {
            bean = beans.getBean(name);
        }
        if (bean instanceof SpringProxy) {
            postProcessor.postProcessAfterInitialization(bean, name);
        } else if (bean != null) {
            postProcessor.plans().postProcessBeforeInitialization(bean, name);
            // A transaction template has already been injected and cannot be replaced, but a transaction manager can
            // still get its listeners.
            if (beans.containsBean(TRANSACTION_BEANS)) {
                beans.getBean(TRANSACTION_BEANS, BeanPostProcessor.class).postProcessBeforeInitialization(bean, name);
            }
        }
    }

    private static boolean namesResult(Method method, Class<?> type) {
        Class<?> beanClass = ClassUtils.getUserClass(type);
        ReturnShape shape = ReturnShape.of(MethodDeclarations.specific(method, beanClass), beanClass);
        return shape != null && shape.namesResult();
    }
}
