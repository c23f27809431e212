package dev.risky.spring.transaction;

import static org.springframework.beans.factory.config.BeanDefinition.ROLE_INFRASTRUCTURE;

import dev.risky.spring.ConditionalOnEnabled;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Role;
import org.springframework.transaction.interceptor.TransactionInterceptor;

/** Makes an Err roll back, and makes taps and caches follow the transaction. */
@AutoConfiguration
@ConditionalOnClass(TransactionInterceptor.class)
@ConditionalOnEnabled("risky.transaction.enabled")
public final class RiskyTransactionAutoConfiguration {

    @Bean
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnMissingBean(name = "riskyTransactionAdviceAdapter")
    static TransactionAdviceAdapter riskyTransactionAdviceAdapter() {
        return new TransactionAdviceAdapter();
    }

    @Bean
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnMissingBean(name = "riskyTransactionBeanPostProcessor", search = SearchStrategy.CURRENT)
    static TransactionBeanPostProcessor riskyTransactionBeanPostProcessor() {
        return new TransactionBeanPostProcessor();
    }

    @Bean
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnMissingBean(name = "riskyTransactionEnds")
    static SynchronizedTransactionEnds riskyTransactionEnds() {
        return new SynchronizedTransactionEnds();
    }
}
