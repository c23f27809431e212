package dev.risky.spring.facade;

import dev.risky.spring.ConditionalOnEnabled;
import dev.risky.spring.plan.MethodPlanRegistry;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;

/** Makes a bean of each {@code @RiskyFacade} interface in the application's packages. */
@AutoConfiguration
@Lazy
@ConditionalOnEnabled("risky.facades.enabled")
@Import(FacadeBeanDefinitionRegistrar.class)
public final class RiskyFacadeAutoConfiguration {
    @Bean(FacadeBeanDefinitionRegistrar.FACTORY)
    @ConditionalOnMissingBean(name = FacadeBeanDefinitionRegistrar.FACTORY, search = SearchStrategy.CURRENT)
    FacadeFactory riskyFacades(ConfigurableListableBeanFactory beans, MethodPlanRegistry plans) {
        return new FacadeFactory(beans, plans);
    }
}
