package dev.risky.spring.client.feign;

import dev.risky.spring.ConditionalOnEnabled;
import dev.risky.spring.client.ClientResponses;
import dev.risky.spring.plan.MethodPlanRegistry;
import feign.Capability;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.http.HttpHeaders;

/**
 * Lets the methods of a Feign client return Results. It is ordered last, because capabilities without an order apply in
 * the order of their beans, and Risky's must be outside the caching one. Naming {@code FeignAutoConfiguration} in
 * {@code afterName} would move that class ahead of the circuit breaker's auto-configuration, whose bean it looks for.
 */
@AutoConfiguration
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
@ConditionalOnClass({Capability.class, HttpHeaders.class})
public final class RiskyFeignAutoConfiguration {
    static final String ENABLED = "risky.feign.enabled";

    /** This bean is there with the switch off too, to refuse the clients that then cannot work. */
    @Bean
    @ConditionalOnMissingBean(name = "riskyFeignClientCheck")
    static FeignClientValidator riskyFeignClientCheck(MethodPlanRegistry riskyMethodPlans, Environment environment) {
        return new FeignClientValidator(riskyMethodPlans, environment);
    }

    @Configuration(proxyBeanMethods = false)
    @Lazy
    @ConditionalOnEnabled(ENABLED)
    @Import(ClientResponses.class)
    static final class Capabilities {
        @Bean
        @ConditionalOnMissingBean(name = "riskyFeignCapability")
        ResultCapability riskyFeignCapability(
                ClientResponses responses, FeignClientValidator validator, MethodPlanRegistry plans) {
            return new ResultCapability(responses, validator, plans);
        }

        @Bean
        @ConditionalOnMissingBean(name = "riskyFeignErrAsExceptionCapability")
        ErrAsExceptionCapability riskyFeignErrAsExceptionCapability() {
            return new ErrAsExceptionCapability();
        }
    }
}
