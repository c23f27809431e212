package dev.risky.spring.facade;

import dev.risky.spring.ConditionalOnEnabled;
import dev.risky.spring.plan.MethodPlans;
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
@Import(FacadeScanner.class)
public final class RiskyFacadeAutoConfiguration {
    @Bean(FacadeScanner.FACTORY)
    @ConditionalOnMissingBean(name = FacadeScanner.FACTORY, search = SearchStrategy.CURRENT)
    Facades riskyFacades(ConfigurableListableBeanFactory beans, MethodPlans plans) {
        return new Facades(beans, plans);
    }
}
