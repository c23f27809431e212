package dev.risky.spring.facade;

import dev.risky.annotation.RiskyFacade;
import java.util.Map;
import org.springframework.beans.factory.annotation.AnnotatedGenericBeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.Resource;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.core.type.classreading.MetadataReader;
import org.springframework.util.ClassUtils;

/**
 * Checks whether the class path scan for facades can be skipped. Spring still caches the metadata that its component
 * scan has read, so most applications need no second scan.
 */
final class ComponentScans {

    private ComponentScans() {}

    /** Returns whether a component scan has read the whole package, and the cached metadata has no facade. */
    static boolean ruleOutFacades(String inPackage, BeanDefinitionRegistry registry, ResourceLoader resources) {
        String scanning = classThatScans(inPackage, registry);
        if (scanning.isEmpty() || !(resources instanceof DefaultResourceLoader caching)) {
            return false;
        }
        boolean hasRun = false;
        for (Map.Entry<Resource, MetadataReader> read :
                caching.getResourceCache(MetadataReader.class).entrySet()) {
            AnnotationMetadata type = read.getValue().getAnnotationMetadata();
            if (type.hasAnnotation(RiskyFacade.class.getName())) {
                return false;
            }
            // With a component index, Spring does not scan the package. It reads single classes, each as a
            // ClassPathResource.
            hasRun |= type.getClassName().equals(scanning) && !(read.getKey() instanceof ClassPathResource);
        }
        return hasRun;
    }

    /**
     * Returns the name of a class in the package whose {@code @ComponentScan} covers that package by default, as
     * {@code @SpringBootApplication} does. Returns an empty string if there is none.
     */
    private static String classThatScans(String inPackage, BeanDefinitionRegistry registry) {
        for (String name : registry.getBeanDefinitionNames()) {
            if (registry.getBeanDefinition(name) instanceof AnnotatedGenericBeanDefinition source
                    && ClassUtils.getPackageName(source.getMetadata().getClassName())
                            .equals(inPackage)) {
                MergedAnnotation<ComponentScan> scan =
                        source.getMetadata().getAnnotations().get(ComponentScan.class);
                if (scan.isPresent()
                        && scan.hasDefaultValue("basePackages")
                        && scan.hasDefaultValue("basePackageClasses")
                        && scan.hasDefaultValue("resourcePattern")) {
                    return source.getMetadata().getClassName();
                }
            }
        }
        return "";
    }
}
