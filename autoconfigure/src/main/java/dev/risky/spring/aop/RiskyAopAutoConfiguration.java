package dev.risky.spring.aop;

import static org.springframework.beans.factory.config.BeanDefinition.ROLE_INFRASTRUCTURE;

import dev.risky.spring.plan.MethodPlans;
import org.aspectj.lang.annotation.Aspect;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Role;
import org.springframework.core.env.Environment;

/**
 * Registers the method plans, and the aspects behind {@code @Risky}, {@code @HappyPath} and {@code @ErrorPath}.
 *
 * <p>Each aspect is declared by its interface, so that auto-proxying leaves it to its advisor and parses no pointcut.
 */
@AutoConfiguration
public final class RiskyAopAutoConfiguration {

    @Bean
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnMissingBean(name = "riskyMethodPlans", search = SearchStrategy.CURRENT)
    static MethodPlans riskyMethodPlans(ConfigurableListableBeanFactory beans, Environment environment) {
        return new MethodPlans(beans, environment);
    }

    @Bean(ProxyFitter.NAME)
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnMissingBean(name = ProxyFitter.NAME, search = SearchStrategy.CURRENT)
    static ProxyFitter riskyProxyFitter(MethodPlans riskyMethodPlans, ObjectProvider<Guard> guards) {
        return new ProxyFitter(riskyMethodPlans, guards.orderedStream().toList());
    }

    @Bean
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnMissingBean(name = "riskyContextCheck", search = SearchStrategy.CURRENT)
    static ContextCheck riskyContextCheck(ProxyFitter riskyProxyFitter) {
        return new ContextCheck(riskyProxyFitter);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(Aspect.class)
    @ConditionalOnBooleanProperty(name = "risky.aop.enabled", matchIfMissing = true)
    static final class Conversions {

        @Bean
        @Role(ROLE_INFRASTRUCTURE)
        @ConditionalOnMissingBean(name = "riskyAdvisor", search = SearchStrategy.CURRENT)
        static AspectAdvisor riskyAdvisor(BeanFactory beans) {
            return new AspectAdvisor(new RiskyAspect(), beans);
        }

        @Bean
        @ConditionalOnMissingBean(name = "riskyAspect", search = SearchStrategy.CURRENT)
        static PlannedAspect riskyAspect(AspectAdvisor riskyAdvisor) {
            return riskyAdvisor.aspect();
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(Aspect.class)
    @ConditionalOnBooleanProperty(name = "risky.taps.enabled", matchIfMissing = true)
    static final class Tapping {

        @Bean
        @Role(ROLE_INFRASTRUCTURE)
        @ConditionalOnMissingBean(name = "riskyTapAdvisor", search = SearchStrategy.CURRENT)
        static AspectAdvisor riskyTapAdvisor(BeanFactory beans) {
            return new AspectAdvisor(new TapAspect(), beans);
        }

        @Bean
        @ConditionalOnMissingBean(name = "riskyTapAspect", search = SearchStrategy.CURRENT)
        static PlannedAspect riskyTapAspect(AspectAdvisor riskyTapAdvisor) {
            return riskyTapAdvisor.aspect();
        }
    }
}
