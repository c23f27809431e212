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
            Weaving.check(own.plans());
        } else if (!context.containsLocalBean(ProxyFitter.NAME)) {
            Weaving.check(adopt(context));
        }
    }

    private MethodPlans adopt(ConfigurableApplicationContext child) {
        ConfigurableListableBeanFactory beans = child.getBeanFactory();
        MethodPlans plans = new MethodPlans(child.getEnvironment());
        plans.setBeanFactory(beans);
        ProxyFitter fitter = new ProxyFitter(plans, own.guards());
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
            fitter.postProcessBeforeInitialization(bean, name);
        }
    }

    private static boolean namesResult(Method method, Class<?> type) {
        Class<?> beanClass = ClassUtils.getUserClass(type);
        ReturnShape shape = ReturnShape.of(Declarations.specific(method, beanClass), beanClass);
        return shape != null && shape.namesResult();
    }

    /** Before the application's own listeners, which may call its beans. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }
}
