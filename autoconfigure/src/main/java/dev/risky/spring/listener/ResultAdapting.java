package dev.risky.spring.listener;

import dev.risky.spring.Internal;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;

/** Marks Risky's subclass of a framework's class, which adapts the methods that return a Result. */
@Internal
public interface ResultAdapting {

    /**
     * Declares the subclass in place of each bean of this type that the framework itself has declared, in its
     * configuration class or by class name. A bean that the application declares, or that a test has mocked, stays.
     */
    static <T> void replaceDefinitions(
            ConfigurableListableBeanFactory beans, Class<T> type, Class<? extends T> subclass, Class<?> configuration) {
        for (String name : beans.getBeanNamesForType(type, true, false)) {
            if (name.startsWith("org.springframework.")
                    && !beans.containsSingleton(name)
                    && beans.getBeanDefinition(name) instanceof AbstractBeanDefinition original
                    && !original.hasPropertyValues()
                    && original.getInstanceSupplier() == null
                    && (configuration.getName().equals(original.getFactoryBeanName())
                            || type.getName().equals(original.getBeanClassName()))) {
                RootBeanDefinition replacement = new RootBeanDefinition(subclass);
                replacement.setRole(original.getRole());
                ((BeanDefinitionRegistry) beans).removeBeanDefinition(name);
                ((BeanDefinitionRegistry) beans).registerBeanDefinition(name, replacement);
            }
        }
    }
}
