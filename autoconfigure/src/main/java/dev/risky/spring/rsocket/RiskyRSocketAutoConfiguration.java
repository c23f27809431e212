package dev.risky.spring.rsocket;

import static org.springframework.beans.factory.config.BeanDefinition.ROLE_INFRASTRUCTURE;

import dev.risky.spring.ConditionalOnEnabled;
import dev.risky.spring.plan.MethodPlanRegistry;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Role;

/** Gives RSocket the plain views of its controllers. The two checks stay when the adapter is switched off. */
@AutoConfiguration
@ConditionalOnClass(name = {"io.rsocket.RSocket", "org.springframework.messaging.rsocket.RSocketRequester"})
public final class RiskyRSocketAutoConfiguration {

    @Bean
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnEnabled("risky.rsocket.enabled")
    @ConditionalOnMissingBean(search = SearchStrategy.CURRENT)
    static RSocketHandlerBeanPostProcessor riskyRSocketHandlerBeanPostProcessor(ApplicationContext context) {
        return new RSocketHandlerBeanPostProcessor(context);
    }

    @Bean
    @Lazy
    @ConditionalOnMissingBean(search = SearchStrategy.CURRENT)
    static RSocketEntryMethodCheck riskyRSocketEntryMethodCheck(ApplicationContext context) {
        return new RSocketEntryMethodCheck(context);
    }

    @Bean
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnMissingBean(search = SearchStrategy.CURRENT)
    static RSocketClientBeanPostProcessor riskyRSocketClientBeanPostProcessor(MethodPlanRegistry riskyMethodPlans) {
        return new RSocketClientBeanPostProcessor(riskyMethodPlans.reporter());
    }
}
