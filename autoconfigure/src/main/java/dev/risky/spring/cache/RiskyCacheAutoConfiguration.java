package dev.risky.spring.cache;

import static org.springframework.beans.factory.config.BeanDefinition.ROLE_INFRASTRUCTURE;

import dev.risky.spring.aop.MethodPlans;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Role;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/** Keeps Errs out of Spring's caches. */
@AutoConfiguration
@ConditionalOnBooleanProperty(name = "risky.cache.enabled", matchIfMissing = true)
public final class RiskyCacheAutoConfiguration {

    /** First, since it may move the transaction advice that another editor brackets. */
    @Bean
    @Order(Ordered.HIGHEST_PRECEDENCE)
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnMissingBean
    static SkipCacheOnErr riskyCacheEditor(MethodPlans plans) {
        return new SkipCacheOnErr(plans);
    }
}
