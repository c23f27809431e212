package dev.risky.spring.client;

import dev.risky.spring.ConditionalOnEnabled;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import dev.risky.spring.json.ApplicationJson;
import dev.risky.spring.plan.MethodPlanRegistry;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableBeanFactory;
import org.springframework.beans.factory.config.EmbeddedValueResolver;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Role;
import org.springframework.core.Ordered;
import org.springframework.web.client.RestClient;

/**
 * Lets HTTP interfaces and {@code RestClient} requests return Results. It is ordered last, so that every HTTP service
 * group has been registered before its conditions are checked.
 */
@AutoConfiguration
@Lazy
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
@ConditionalOnClass(RestClient.class)
@ConditionalOnEnabled("risky.client.enabled")
@EnableConfigurationProperties(ClientProperties.class)
public final class RiskyClientAutoConfiguration {
    private static final String WEB_CLIENT = "org.springframework.web.reactive.function.client.WebClient";

    @Bean
    @ConditionalOnMissingBean
    RiskyClients riskyClients(
            ClientProperties properties,
            ApplicationJson json,
            MethodPlanRegistry plans,
            ConfigurableBeanFactory beans) {
        return new RiskyClients(
                new ProblemDecoder(plans.catalogue(), json),
                new ErrorBodies(properties),
                new HttpServiceAdvising(plans, new EmbeddedValueResolver(beans)));
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyClientCheck")
    static ClientValidatingBeanPostProcessor riskyClientCheck(UnsupportedUsageReporter riskyUnsupportedUsageReporter) {
        return new ClientValidatingBeanPostProcessor(riskyUnsupportedUsageReporter);
    }

    @Bean
    @ConditionalOnClass(name = WEB_CLIENT)
    @ConditionalOnMissingBean(name = "riskyWebClients")
    RiskyWebClients riskyWebClients(
            ClientProperties properties,
            ApplicationJson json,
            MethodPlanRegistry plans,
            ConfigurableBeanFactory beans) {
        return new RiskyWebClients(
                new ProblemDecoder(plans.catalogue(), json),
                properties,
                new HttpServiceAdvising(plans, new EmbeddedValueResolver(beans)));
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnBean(name = ServiceGroupBeanPostProcessor.REGISTRY_BEAN, search = SearchStrategy.CURRENT)
    static final class Groups {
        @Bean
        @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
        @ConditionalOnMissingBean(name = "riskyServiceGroups", search = SearchStrategy.CURRENT)
        static ServiceGroupBeanPostProcessor riskyServiceGroups(BeanFactory beans) {
            return new ServiceGroupBeanPostProcessor(beans);
        }

        @Bean
        @ConditionalOnMissingBean(name = "riskyDecoratingConfigurer", search = SearchStrategy.CURRENT)
        static ServiceGroupBeanPostProcessor.Configurer<?> riskyDecoratingConfigurer(
                ServiceGroupBeanPostProcessor groups) {
            return groups.decoratingConfigurer(true);
        }

        @Bean
        @ConditionalOnMissingBean(name = "riskyCollectingConfigurer", search = SearchStrategy.CURRENT)
        static ServiceGroupBeanPostProcessor.Configurer<?> riskyCollectingConfigurer(
                ServiceGroupBeanPostProcessor groups) {
            return groups.collectingConfigurer(true);
        }

        @Bean
        @ConditionalOnClass(name = WEB_CLIENT)
        @ConditionalOnMissingBean(name = "riskyReactiveDecoratingConfigurer", search = SearchStrategy.CURRENT)
        static ServiceGroupBeanPostProcessor.Configurer<?> riskyReactiveDecoratingConfigurer(
                ServiceGroupBeanPostProcessor groups) {
            return groups.decoratingConfigurer(false);
        }

        @Bean
        @ConditionalOnClass(name = WEB_CLIENT)
        @ConditionalOnMissingBean(name = "riskyReactiveCollectingConfigurer", search = SearchStrategy.CURRENT)
        static ServiceGroupBeanPostProcessor.Configurer<?> riskyReactiveCollectingConfigurer(
                ServiceGroupBeanPostProcessor groups) {
            return groups.collectingConfigurer(false);
        }
    }
}
