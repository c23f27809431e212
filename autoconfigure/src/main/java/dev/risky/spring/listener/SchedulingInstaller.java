package dev.risky.spring.listener;

import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.type.AnnotationMetadata;

/** Puts {@link ScheduledJobs} in the place of Spring's own processor. An application's own stays. */
final class SchedulingInstaller implements ImportBeanDefinitionRegistrar {

    private static final String SPRINGS = "org.springframework.scheduling.annotation.";

    @Override
    public void registerBeanDefinitions(AnnotationMetadata importing, BeanDefinitionRegistry registry) {
        String name = Processors.nameOf(Processors.SCHEDULED, (ListableBeanFactory) registry);
        if (name != null && isSprings(registry.getBeanDefinition(name))) {
            RootBeanDefinition ours = new RootBeanDefinition(ScheduledJobs.class);
            ours.setRole(BeanDefinition.ROLE_INFRASTRUCTURE);
            registry.removeBeanDefinition(name);
            registry.registerBeanDefinition(name, ours);
        }
    }

    /** As {@code @EnableScheduling} or XML declares it. */
    private static boolean isSprings(BeanDefinition processor) {
        return processor.getPropertyValues().isEmpty()
                && ((SPRINGS + "SchedulingConfiguration").equals(processor.getFactoryBeanName())
                        || (SPRINGS + "ScheduledAnnotationBeanPostProcessor").equals(processor.getBeanClassName()));
    }
}
