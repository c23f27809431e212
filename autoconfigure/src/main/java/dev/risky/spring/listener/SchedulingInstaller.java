package dev.risky.spring.listener;

import java.util.List;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;

/** Puts {@link ScheduledJobs} in the place of Spring's own processor. An application's own stays. */
final class SchedulingInstaller implements BeanDefinitionRegistryPostProcessor {

    /** Its name in Spring 6, and in Spring 7. The compiler would inline the constant of just one. */
    private static final List<String> NAMES = List.of(
            "org.springframework.context.annotation.internalScheduledAnnotationProcessor",
            "org.springframework.scheduling.config.internalScheduledAnnotationProcessor");

    private static final String SPRINGS = "org.springframework.scheduling.annotation.";

    @Override
    public void postProcessBeanDefinitionRegistry(BeanDefinitionRegistry registry) {
        for (String name : NAMES) {
            if (registry.containsBeanDefinition(name) && isSprings(registry.getBeanDefinition(name))) {
                RootBeanDefinition ours = new RootBeanDefinition(ScheduledJobs.class);
                ours.setRole(BeanDefinition.ROLE_INFRASTRUCTURE);
                registry.removeBeanDefinition(name);
                registry.registerBeanDefinition(name, ours);
            }
        }
    }

    /** As {@code @EnableScheduling} or XML declares it. */
    private static boolean isSprings(BeanDefinition processor) {
        return processor.getPropertyValues().isEmpty()
                && ((SPRINGS + "SchedulingConfiguration").equals(processor.getFactoryBeanName())
                        || (SPRINGS + "ScheduledAnnotationBeanPostProcessor").equals(processor.getBeanClassName()));
    }
}
