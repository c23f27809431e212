package dev.risky.spring.json;

import dev.risky.spring.ConditionalOnEnabled;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Connects Risky to the application's JSON mapper. */
@AutoConfiguration
public final class RiskyJsonAutoConfiguration {

    @Bean
    @ConditionalOnMissingBean(name = "riskyApplicationJson")
    ApplicationJson riskyApplicationJson(ApplicationContext context) {
        return new ApplicationJson(
                (ListableBeanFactory) context.getAutowireCapableBeanFactory(), context.getClassLoader());
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "com.fasterxml.jackson.databind.Module")
    @ConditionalOnEnabled("risky.json.enabled")
    static final class Jackson2 {
        @Bean
        @ConditionalOnMissingBean(name = "riskyJackson2Module")
        com.fasterxml.jackson.databind.Module riskyJackson2Module(ApplicationJson riskyApplicationJson) {
            return new Jackson2Results(riskyApplicationJson.format());
        }

        @Bean
        @ConditionalOnMissingBean(name = "riskyJackson2Mappers")
        static Jackson2MapperBeanPostProcessor riskyJackson2Mappers(ObjectProvider<ApplicationJson> json) {
            return new Jackson2MapperBeanPostProcessor(() -> json.getObject().format());
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "tools.jackson.databind.JacksonModule")
    @ConditionalOnEnabled("risky.json.enabled")
    static final class Jackson3 {
        @Bean
        @ConditionalOnMissingBean(name = "riskyJackson3Module")
        tools.jackson.databind.JacksonModule riskyJackson3Module(ApplicationJson riskyApplicationJson) {
            return new Jackson3Results(riskyApplicationJson.format());
        }

        @Bean
        @ConditionalOnMissingBean(name = "riskyJackson3Mappers")
        static Jackson3MapperBeanPostProcessor riskyJackson3Mappers(ObjectProvider<ApplicationJson> json) {
            return new Jackson3MapperBeanPostProcessor(() -> json.getObject().format());
        }
    }
}
