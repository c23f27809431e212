package dev.risky.spring.data;

import dev.risky.spring.ConditionalOnEnabled;
import dev.risky.spring.Shortfalls;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.data.repository.core.support.RepositoryFactoryBeanSupport;

/** Lets a Spring Data query method return a {@code Result}. */
@AutoConfiguration
@ConditionalOnClass(RepositoryFactoryBeanSupport.class)
@ConditionalOnEnabled("risky.data.enabled")
public final class RiskyDataAutoConfiguration {

    @Bean
    @ConditionalOnMissingBean(name = "riskyQueryInstaller", search = SearchStrategy.CURRENT)
    static QueryInstaller riskyQueryInstaller(Environment environment) {
        return new QueryInstaller(new Shortfalls(environment));
    }
}
