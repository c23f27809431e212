package dev.risky.spring.data;

import static org.springframework.beans.factory.config.BeanDefinition.ROLE_INFRASTRUCTURE;

import dev.risky.spring.ConditionalOnEnabled;
import dev.risky.spring.aop.ResultAdviceAdapter;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Role;
import org.springframework.data.repository.core.support.RepositoryFactoryBeanSupport;

/** Lets a Spring Data query method return a {@code Result}. */
@AutoConfiguration
@ConditionalOnClass(RepositoryFactoryBeanSupport.class)
@ConditionalOnEnabled("risky.data.enabled")
public final class RiskyDataAutoConfiguration {

    @Bean
    @ConditionalOnMissingBean(name = "riskyQueryInstaller", search = SearchStrategy.CURRENT)
    static RepositoryFactoryBeanPostProcessor riskyQueryInstaller(
            UnsupportedUsageReporter riskyUnsupportedUsageReporter) {
        return new RepositoryFactoryBeanPostProcessor(riskyUnsupportedUsageReporter);
    }

    @Bean
    @Lazy
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnMissingBean(name = "riskyDomainEventsAdviceAdapter")
    static ResultAdviceAdapter riskyDomainEventsAdviceAdapter() {
        return new DomainEventsAdviceAdapter();
    }
}
