package dev.risky.spring.json.jackson3;

import dev.risky.spring.ConditionalOnEnabled;
import dev.risky.spring.Internal;
import dev.risky.spring.json.mapping.ErrorFormat;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.function.SingletonSupplier;

/**
 * Declares the module, and adds it to the mapper beans. The error format is looked up on first use, because it depends
 * on a mapper itself.
 */
@Internal
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "tools.jackson.databind.JacksonModule")
@ConditionalOnEnabled("risky.json.enabled")
public final class JacksonConfiguration {

    @Bean
    @ConditionalOnMissingBean(name = "riskyJackson3Module")
    tools.jackson.databind.JacksonModule riskyJackson3Module(ObjectProvider<ErrorFormat> format) {
        return new ResultModule(SingletonSupplier.of(format::getObject));
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyJackson3Mappers")
    static ObjectMapperBeanPostProcessor riskyJackson3Mappers(ObjectProvider<ErrorFormat> format) {
        return new ObjectMapperBeanPostProcessor(SingletonSupplier.of(format::getObject));
    }
}
