package dev.risky.spring.metrics;

import dev.risky.spring.ConditionalOnEnabled;
import dev.risky.spring.PropertyLookup;
import dev.risky.spring.problem.ErrorCatalogue;
import io.micrometer.core.instrument.MeterRegistry;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;
import org.springframework.web.method.HandlerMethod;

/**
 * Configures the meters for calls, problems and failing taps. The registry is looked up on first use, so this
 * configuration needs no ordering and works without a registry.
 */
@AutoConfiguration
@ConditionalOnClass(MeterRegistry.class)
@ConditionalOnEnabled("risky.metrics.enabled")
@EnableConfigurationProperties(MetricsProperties.class)
public final class RiskyMetricsAutoConfiguration {

    @Bean
    @ConditionalOnMissingBean(name = "riskyMeters")
    SafeMeters riskyMeters(
            ObjectProvider<MeterRegistry> registry,
            ObjectProvider<MetricsProperties> properties,
            Environment environment) {
        return new SafeMeters(
                registry,
                PropertyLookup.of(MetricsProperties.PREFIX, environment, properties, MetricsProperties.DEFAULTS)
                        .maxInitialSeries());
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyMethodMeters")
    MicrometerMethodMeters riskyMethodMeters(
            SafeMeters riskyMeters,
            ErrorCatalogue riskyErrorCatalogue,
            ObjectProvider<MetricsProperties> properties,
            Environment environment,
            ConfigurableListableBeanFactory beans) {
        return new MicrometerMethodMeters(
                riskyMeters,
                riskyErrorCatalogue,
                PropertyLookup.of(MetricsProperties.PREFIX, environment, properties, MetricsProperties.DEFAULTS),
                new CountedClasses(beans));
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(HandlerMethod.class)
    @ConditionalOnWebApplication
    static final class Web {

        @Bean
        @Lazy
        @ConditionalOnMissingBean(name = "riskyProblemCounters")
        ProblemCounters riskyProblemCounters(
                SafeMeters meters, ErrorCatalogue catalogue, MetricsProperties properties) {
            return new ProblemCounters(meters, catalogue, properties);
        }
    }
}
