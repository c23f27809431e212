package dev.risky.spring.listener.scheduling;

import dev.risky.spring.listener.ResultAdapting;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.scheduling.annotation.ScheduledAnnotationBeanPostProcessor;
import org.springframework.scheduling.annotation.SchedulingConfiguration;

/** Replaces the processor that {@code @EnableScheduling} or XML declares. Spring has no hook for a job's returned value. */
final class SchedulingBeanDefinitionRegistrar implements ImportBeanDefinitionRegistrar {

    @Override
    public void registerBeanDefinitions(AnnotationMetadata importing, BeanDefinitionRegistry registry) {
        ResultAdapting.replaceDefinitions(
                (ConfigurableListableBeanFactory) registry,
                ScheduledAnnotationBeanPostProcessor.class,
                ResultScheduledAnnotationBeanPostProcessor.class,
                SchedulingConfiguration.class);
    }
}
