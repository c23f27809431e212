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

/** Saves most applications a second walk over their classes: Spring still holds all that its component scan has read. */
final class ComponentScans {

    private ComponentScans() {}

    /** Whether a component scan has read the whole package, and met no facade anywhere. */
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
            // With a component index there is no walk, and classes are only read by name.
            hasRun |= type.getClassName().equals(scanning) && !(read.getKey() instanceof ClassPathResource);
        }
        return hasRun;
    }

    /** A source of the application whose scan has the defaults, as {@code @SpringBootApplication}'s has. */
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
