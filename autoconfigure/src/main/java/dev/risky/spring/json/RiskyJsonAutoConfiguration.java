package dev.risky.spring.json;

import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;

/** Connects Risky to the application's JSON mapper. */
@AutoConfiguration
public final class RiskyJsonAutoConfiguration {

    @Bean
    @ConditionalOnMissingBean
    ApplicationJson riskyApplicationJson(ConfigurableListableBeanFactory beans) {
        return new ApplicationJson(beans, beans.getBeanClassLoader());
    }
}
