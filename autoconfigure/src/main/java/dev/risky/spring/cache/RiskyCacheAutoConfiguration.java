package dev.risky.spring.cache;

import static org.springframework.beans.factory.config.BeanDefinition.ROLE_INFRASTRUCTURE;

import dev.risky.spring.ConditionalOnEnabled;
import dev.risky.spring.aop.Guard;
import org.springframework.boot.autoconfigure.AutoConfiguration;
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
    @ConditionalOnMissingBean(name = "riskyCacheGuard")
    static Guard riskyCacheGuard() {
        return new CacheGuard();
    }
}
