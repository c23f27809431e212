package dev.risky.spring.json;

import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;

/** Connects Risky to the application's JSON mapper. */
@AutoConfiguration
@Import({
    dev.risky.spring.json.jackson2.JacksonConfiguration.class,
    dev.risky.spring.json.jackson3.JacksonConfiguration.class
})
public final class RiskyJsonAutoConfiguration {

    @Bean
    @ConditionalOnMissingBean(name = "riskyApplicationJson")
    ApplicationJson riskyApplicationJson(ApplicationContext context) {
        return new ApplicationJson(
                (ListableBeanFactory) context.getAutowireCapableBeanFactory(), context.getClassLoader());
    }
}
