package dev.risky.spring.transaction;

import static org.springframework.beans.factory.config.BeanDefinition.ROLE_INFRASTRUCTURE;

import dev.risky.spring.aop.AdviceChain;
import dev.risky.spring.aop.MethodPlans;
import dev.risky.spring.aop.TapTiming;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Role;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.interceptor.TransactionInterceptor;

/** Makes an Err roll back, and makes taps wait for the transaction. */
@AutoConfiguration
@ConditionalOnClass(TransactionInterceptor.class)
@ConditionalOnBooleanProperty(name = "risky.transaction.enabled", matchIfMissing = true)
public final class RiskyTransactionAutoConfiguration {

    @Bean
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnMissingBean(name = "riskyTransactionEditor")
    static AdviceChain.Editor riskyTransactionEditor(MethodPlans plans) {
        return chain -> chain.bracket(
                TransactionInterceptor.class, RollbackOnErr::reveal, springs -> new RollbackOnErr(springs, plans));
    }

    @Bean
    @ConditionalOnMissingBean
    TapTiming riskyTapTiming(ObjectProvider<PlatformTransactionManager> managers) {
        return new AfterTransaction(managers);
    }
}
