package dev.risky.spring.listener;

import static org.springframework.beans.factory.config.BeanDefinition.ROLE_INFRASTRUCTURE;

import dev.risky.spring.ConditionalOnEnabled;
import dev.risky.spring.aop.ErrAsExceptionAdviceAdapter;
import dev.risky.spring.aop.ResultAdviceAdapter;
import dev.risky.spring.plan.MethodPlanRegistry;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportSelector;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Role;
import org.springframework.core.Ordered;
import org.springframework.core.type.AnnotationMetadata;

/** Makes event listeners and scheduled jobs fail by an Err. It comes last, since another may be what enables scheduling. */
@AutoConfiguration
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
@Import(RiskyListenerAutoConfiguration.FrameworkImportSelector.class)
@ConditionalOnEnabled("risky.listener.enabled")
public final class RiskyListenerAutoConfiguration {

    private static final String MODULITH_ADVICE =
            "org.springframework.modulith.events.support.CompletionRegisteringAdvisor";

    @Bean
    @ConditionalOnMissingBean(name = "riskyUnsupportedCallerBeanPostProcessor", search = SearchStrategy.CURRENT)
    static UnsupportedCallerBeanPostProcessor riskyUnsupportedCallerBeanPostProcessor(
            MethodPlanRegistry riskyMethodPlans) {
        return new UnsupportedCallerBeanPostProcessor(riskyMethodPlans.beans(), riskyMethodPlans.reporter());
    }

    /** Any Err leaves an event's publication open. */
    @Bean
    @Lazy
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnClass(name = MODULITH_ADVICE)
    @ConditionalOnMissingBean(name = "riskyModulithAdviceAdapter")
    static ResultAdviceAdapter riskyModulithAdviceAdapter() {
        return new ErrAsExceptionAdviceAdapter(MODULITH_ADVICE, false);
    }

    /** Imports by name, since the packages of the frameworks depend on this package. */
    static final class FrameworkImportSelector implements ImportSelector {

        @Override
        public String[] selectImports(AnnotationMetadata importing) {
            return new String[] {
                "dev.risky.spring.listener.event.ResultEventListenerFactory",
                "dev.risky.spring.listener.scheduling.SchedulingBeanDefinitionRegistrar"
            };
        }
    }
}
