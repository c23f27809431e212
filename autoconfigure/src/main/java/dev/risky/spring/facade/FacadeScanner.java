package dev.risky.spring.facade;

import static java.util.Objects.requireNonNull;

import dev.risky.annotation.RiskyFacade;
import java.util.List;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.core.type.filter.AnnotationTypeFilter;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/** Finds the facades, and defines a bean for each that the application has none for. */
final class FacadeScanner implements ImportBeanDefinitionRegistrar {
    static final String FACTORY = "riskyFacades";

    private final ListableBeanFactory beans;
    private final ResourceLoader resources;
    private final ClassPathScanningCandidateComponentProvider scanner;

    FacadeScanner(BeanFactory beans, Environment environment, ResourceLoader resources) {
        this.beans = (ListableBeanFactory) beans;
        this.resources = resources;
        scanner = new ClassPathScanningCandidateComponentProvider(false, environment) {
            @Override
            protected boolean isCandidateComponent(AnnotatedBeanDefinition definition) {
                return true;
            }
        };
        scanner.setResourceLoader(resources);
        scanner.addIncludeFilter(new AnnotationTypeFilter(RiskyFacade.class, false));
    }

    @Override
    public void registerBeanDefinitions(AnnotationMetadata importing, BeanDefinitionRegistry registry) {
        if (!AutoConfigurationPackages.has(beans)) {
            return;
        }
        List<Class<?>> facades = AutoConfigurationPackages.get(beans).stream()
                .flatMap(name -> scanner.findCandidateComponents(name).stream())
                .<Class<?>>map(found -> ClassUtils.resolveClassName(
                        requireNonNull(found.getBeanClassName()), resources.getClassLoader()))
                .distinct()
                .filter(facade -> beans.getBeanNamesForType(facade, true, false).length == 0)
                .toList();
        for (Class<?> facade : facades) {
            String name = StringUtils.uncapitalizeAsProperty(facade.getSimpleName());
            registry.registerBeanDefinition(registry.isBeanNameInUse(name) ? facade.getName() : name, define(facade));
        }
    }

    private static BeanDefinition define(Class<?> facade) {
        RootBeanDefinition definition = new RootBeanDefinition();
        definition.setTargetType(facade);
        definition.setFactoryBeanName(FACTORY);
        definition.setUniqueFactoryMethodName("create");
        definition.getConstructorArgumentValues().addIndexedArgumentValue(0, facade);
        // So that a mismatch stops start-up under lazy initialisation too.
        definition.setLazyInit(false);
        return definition;
    }
}
