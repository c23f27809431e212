package dev.risky.spring.actuate;

import dev.risky.spring.ConditionalOnEnabled;
import dev.risky.spring.metrics.CallCounts;
import dev.risky.spring.metrics.RiskyMetricsAutoConfiguration;
import dev.risky.spring.problem.ErrorCatalogue;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;

/** Adds the {@code risky} endpoint, where Actuator's own properties expose it. */
@AutoConfiguration(after = RiskyMetricsAutoConfiguration.class)
@ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
@ConditionalOnBean(CallCounts.class)
@ConditionalOnEnabled("risky.actuate.enabled")
public final class RiskyEndpointAutoConfiguration {

    @Bean
    @ConditionalOnMissingBean
    @ConditionalOnAvailableEndpoint
    RiskyEndpoint riskyEndpoint(CallCounts counts, ErrorCatalogue catalogue) {
        return new RiskyEndpoint(counts, catalogue);
    }
}
