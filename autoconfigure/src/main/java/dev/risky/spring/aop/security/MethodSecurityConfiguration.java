package dev.risky.spring.aop.security;

import static org.springframework.beans.factory.config.BeanDefinition.ROLE_INFRASTRUCTURE;

import dev.risky.Result;
import dev.risky.spring.ConditionalOnEnabled;
import dev.risky.spring.aop.ResultAdviceAdapter;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Role;
import org.springframework.security.authorization.method.AuthorizationAdvisorProxyFactory.TargetVisitor;

/** Registers the support for Spring Security's method security. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(TargetVisitor.class)
@ConditionalOnEnabled("risky.security.enabled")
final class MethodSecurityConfiguration {

    @Bean
    @Lazy
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnMissingBean(name = "riskyMethodSecurityAdviceAdapter")
    static ResultAdviceAdapter riskyMethodSecurityAdviceAdapter() {
        return new MethodSecurityAdviceAdapter();
    }

    /** Spring Security asks its visitors how to secure what a method of an authorized object returns. */
    @Bean
    @Lazy
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnMissingBean(name = "riskyTargetVisitor")
    static TargetVisitor riskyTargetVisitor() {
        return (factory, target) -> target instanceof Result<?, ?> result ? result.map(factory::proxy) : null;
    }
}
