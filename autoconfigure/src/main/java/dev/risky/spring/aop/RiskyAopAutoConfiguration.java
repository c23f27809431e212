package dev.risky.spring.aop;

import static org.springframework.beans.factory.config.BeanDefinition.ROLE_INFRASTRUCTURE;

import dev.risky.Result;
import dev.risky.spring.ConditionalOnEnabled;
import dev.risky.spring.PropertyLookup;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import dev.risky.spring.plan.AspectSettings;
import dev.risky.spring.plan.MethodPlanRegistry;
import dev.risky.spring.report.ErrorReporter;
import java.util.ArrayList;
import java.util.List;
import org.aspectj.lang.annotation.Aspect;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Role;
import org.springframework.core.env.Environment;
import org.springframework.security.authorization.method.AuthorizationAdvisorProxyFactory.TargetVisitor;

/**
 * Registers the method plans, and the aspects behind {@code @Risky}, {@code @HappyPath} and {@code @ErrorPath}.
 *
 * <p>These beans are created before other beans can be proxied. They must not trigger a search by type, which would
 * create untyped factory beans too early, so each parameter has the name of its bean.
 *
 * <p>Each aspect's bean method declares the aspect's parent class, so that auto-proxying leaves the aspect to the
 * advisor and parses no pointcut. The aspect beans are not lazy, because only the instance shows that such a bean is an
 * aspect.
 */
@AutoConfiguration
@Import(ErrorReporter.class)
public final class RiskyAopAutoConfiguration {

    @Bean
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnMissingBean(name = "riskyMethodPlans", search = SearchStrategy.CURRENT)
    static MethodPlanRegistry riskyMethodPlans(UnsupportedUsageReporter riskyUnsupportedUsageReporter) {
        return new MethodPlanRegistry(riskyUnsupportedUsageReporter);
    }

    @Bean(AdvisorChainBeanPostProcessor.NAME)
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnMissingBean(name = AdvisorChainBeanPostProcessor.NAME, search = SearchStrategy.CURRENT)
    static AdvisorChainBeanPostProcessor riskyAdvisorChainBeanPostProcessor(MethodPlanRegistry riskyMethodPlans) {
        return new AdvisorChainBeanPostProcessor(riskyMethodPlans);
    }

    @Bean(ResultAspectAdvisor.NAME)
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnClass(Aspect.class)
    @ConditionalOnMissingBean(name = ResultAspectAdvisor.NAME, search = SearchStrategy.CURRENT)
    static ResultAspectAdvisor riskyAdvisor(MethodPlanRegistry riskyMethodPlans, Environment environment) {
        List<AbstractResultAspect> aspects = new ArrayList<>();
        if (PropertyLookup.isEnabled(AspectSettings.TAPS, environment, true)) {
            aspects.add(new TapAspect(riskyMethodPlans.beans()));
        }
        if (PropertyLookup.isEnabled(AspectSettings.CONVERTS, environment, true)) {
            aspects.add(new RiskyAspect(riskyMethodPlans.beans()));
        }
        return new ResultAspectAdvisor(aspects);
    }

    @Bean
    @ConditionalOnClass(Aspect.class)
    @ConditionalOnEnabled(AspectSettings.TAPS)
    @ConditionalOnMissingBean(name = "riskyTapAspect", search = SearchStrategy.CURRENT)
    static AbstractResultAspect riskyTapAspect(ResultAspectAdvisor riskyAdvisor) {
        return riskyAdvisor.aspects().get(0);
    }

    @Bean
    @ConditionalOnClass(Aspect.class)
    @ConditionalOnEnabled(AspectSettings.CONVERTS)
    @ConditionalOnMissingBean(name = "riskyAspect", search = SearchStrategy.CURRENT)
    static AbstractResultAspect riskyAspect(ResultAspectAdvisor riskyAdvisor) {
        return riskyAdvisor.aspects().get(riskyAdvisor.aspects().size() - 1);
    }

    @Bean
    @Lazy
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnClass(name = "io.github.resilience4j.core.Registry")
    @ConditionalOnMissingBean(name = "riskyResilience4jAdviceAdapter")
    static ResultAdviceAdapter riskyResilience4jAdviceAdapter() {
        return new ErrAsExceptionAdviceAdapter("io.github.resilience4j.", true);
    }

    @Bean
    @Lazy
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnClass(name = "org.springframework.retry.RetryOperations")
    @ConditionalOnMissingBean(name = "riskySpringRetryAdviceAdapter")
    static ResultAdviceAdapter riskySpringRetryAdviceAdapter() {
        return new ErrAsExceptionAdviceAdapter("org.springframework.retry.", true);
    }

    @Bean
    @Lazy
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnClass(name = "org.springframework.resilience.annotation.Retryable")
    @ConditionalOnMissingBean(name = "riskyRetryableAdviceAdapter")
    static ResultAdviceAdapter riskyRetryableAdviceAdapter() {
        return new ErrAsExceptionAdviceAdapter("org.springframework.resilience.annotation.Retry", true);
    }

    @Bean
    @Lazy
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnMissingBean(name = "riskyObservationAdviceAdapter")
    static ResultAdviceAdapter riskyObservationAdviceAdapter() {
        return new ObservationAdviceAdapter();
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(TargetVisitor.class)
    @ConditionalOnEnabled("risky.security.enabled")
    static final class MethodSecurity {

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
}
