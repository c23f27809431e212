package dev.risky.spring.listener;

import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.scheduling.config.TaskManagementConfigUtils;

/** Puts {@link ScheduledJobs} in the place of Spring's own processor. An application's own stays. */
final class SchedulingInstaller implements BeanDefinitionRegistryPostProcessor {

    static final String PROCESSOR = TaskManagementConfigUtils.SCHEDULED_ANNOTATION_PROCESSOR_BEAN_NAME;

    private static final String SPRINGS = "org.springframework.scheduling.annotation.";

    @Override
    public void postProcessBeanDefinitionRegistry(BeanDefinitionRegistry registry) {
        if (registry.containsBeanDefinition(PROCESSOR) && isSprings(registry.getBeanDefinition(PROCESSOR))) {
            RootBeanDefinition ours = new RootBeanDefinition(ScheduledJobs.class);
            ours.setRole(BeanDefinition.ROLE_INFRASTRUCTURE);
            registry.removeBeanDefinition(PROCESSOR);
            registry.registerBeanDefinition(PROCESSOR, ours);
        }
    }

    /** As {@code @EnableScheduling} or XML declares it. */
    private static boolean isSprings(BeanDefinition processor) {
        return processor.getPropertyValues().isEmpty()
                && ((SPRINGS + "SchedulingConfiguration").equals(processor.getFactoryBeanName())
                        || (SPRINGS + "ScheduledAnnotationBeanPostProcessor").equals(processor.getBeanClassName()));
    }
}
