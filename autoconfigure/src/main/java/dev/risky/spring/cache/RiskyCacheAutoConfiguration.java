package dev.risky.spring.cache;

import static org.springframework.beans.factory.config.BeanDefinition.ROLE_INFRASTRUCTURE;

import dev.risky.spring.ConditionalOnEnabled;
import dev.risky.spring.aop.ResultAdviceAdapter;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Role;

/** Keeps Errs out of Spring's caches. */
@AutoConfiguration
@Lazy
@ConditionalOnEnabled("risky.cache.enabled")
public final class RiskyCacheAutoConfiguration {

    @Bean
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnMissingBean(name = "riskyCacheAdviceAdapter")
    static ResultAdviceAdapter riskyCacheAdviceAdapter() {
        return new CacheAdviceAdapter();
    }

    @Bean
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnClass(name = "javax.cache.Cache")
    @ConditionalOnMissingBean(name = "riskyJCacheAdviceAdapter")
    static ResultAdviceAdapter riskyJCacheAdviceAdapter() {
        return new JCacheAdviceAdapter();
    }
}
