package dev.risky.spring.listener;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.messaging.handler.invocation.InvocableHandlerMethod;

/** Makes the listeners of Kafka, RabbitMQ, JMS, STOMP and Spring Integration fail by an Err. */
@AutoConfiguration(after = RiskyListenerAutoConfiguration.class)
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
@ConditionalOnClass(InvocableHandlerMethod.class)
@ConditionalOnBean(name = Edges.NAME)
public final class RiskyMessagingAutoConfiguration {

    @Bean
    @ConditionalOnMissingBean(name = "riskyHandlerMethods", search = SearchStrategy.CURRENT)
    static HandlerMethods riskyHandlerMethods(Edges riskyEdges, Environment environment) {
        return new HandlerMethods(riskyEdges, RetryRule.of(environment));
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyMessagingInstaller", search = SearchStrategy.CURRENT)
    static MessagingInstaller riskyMessagingInstaller(Edges riskyEdges) {
        return new MessagingInstaller(riskyEdges);
    }
}
