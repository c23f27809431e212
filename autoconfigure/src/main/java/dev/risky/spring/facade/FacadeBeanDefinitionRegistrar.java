package dev.risky.spring.facade;

import static java.util.Objects.requireNonNull;

import dev.risky.annotation.RiskyFacade;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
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

/** Finds the {@code @RiskyFacade} interfaces, and registers a bean definition for each that has no bean yet. */
final class FacadeBeanDefinitionRegistrar implements ImportBeanDefinitionRegistrar {
    static final String FACTORY = "riskyFacades";

    private final ListableBeanFactory beans;
    private final Environment environment;
    private final ResourceLoader resources;

    FacadeBeanDefinitionRegistrar(BeanFactory beans, Environment environment, ResourceLoader resources) {
        this.beans = (ListableBeanFactory) beans;
        this.environment = environment;
        this.resources = resources;
    }

    @Override
    public void registerBeanDefinitions(AnnotationMetadata importing, BeanDefinitionRegistry registry) {
        Set<Class<?>> facades = new LinkedHashSet<>();
        for (String name :
                AutoConfigurationPackages.has(beans) ? AutoConfigurationPackages.get(beans) : List.<String>of()) {
            if (!ComponentScans.ruleOutFacades(name, registry, resources)) {
                facades.addAll(scan(name));
            }
        }
        facades.removeIf(facade -> beans.getBeanNamesForType(facade, true, false).length > 0);
        for (Class<?> facade : facades) {
            String name = StringUtils.uncapitalizeAsProperty(facade.getSimpleName());
            registry.registerBeanDefinition(registry.isBeanNameInUse(name) ? facade.getName() : name, define(facade));
        }
    }

    private List<Class<?>> scan(String inPackage) {
        ClassPathScanningCandidateComponentProvider scanner =
                new ClassPathScanningCandidateComponentProvider(false, environment) {
                    @Override
                    protected boolean isCandidateComponent(AnnotatedBeanDefinition definition) {
                        return true;
                    }
                };
        scanner.setResourceLoader(resources);
        scanner.addIncludeFilter(new AnnotationTypeFilter(RiskyFacade.class, false));
        return scanner.findCandidateComponents(inPackage).stream()
                .<Class<?>>map(found -> ClassUtils.resolveClassName(
                        requireNonNull(found.getBeanClassName()), resources.getClassLoader()))
                .toList();
    }

    private static BeanDefinition define(Class<?> facade) {
        RootBeanDefinition definition = new RootBeanDefinition();
        definition.setTargetType(facade);
        definition.setFactoryBeanName(FACTORY);
        definition.setUniqueFactoryMethodName("create");
        definition.getConstructorArgumentValues().addIndexedArgumentValue(0, facade);
        // A facade that does not match its target must stop start-up, even under lazy initialisation.
        definition.setLazyInit(false);
        return definition;
    }
}
