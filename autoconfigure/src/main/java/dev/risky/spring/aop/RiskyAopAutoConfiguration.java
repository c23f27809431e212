package dev.risky.spring.aop;

import static org.springframework.beans.factory.config.BeanDefinition.ROLE_INFRASTRUCTURE;

import dev.risky.spring.plan.MethodPlans;
import java.util.ArrayList;
import java.util.List;
import org.aspectj.lang.annotation.Aspect;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Role;
import org.springframework.core.OrderComparator;
import org.springframework.core.env.Environment;

/**
 * Registers the method plans, and the aspects behind {@code @Risky}, {@code @HappyPath} and {@code @ErrorPath}.
 *
 * <p>These beans are made before others can be proxied, so they must not set off a search by type, which makes untyped
 * factory beans: each parameter has the name of its bean.
 *
 * <p>Each aspect is declared by its interface, so that auto-proxying leaves it to its advisor and parses no pointcut.
 */
@AutoConfiguration
public final class RiskyAopAutoConfiguration {

    @Bean
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnMissingBean(name = "riskyMethodPlans", search = SearchStrategy.CURRENT)
    static MethodPlans riskyMethodPlans(Environment environment) {
        return new MethodPlans(environment);
    }

    @Bean(ProxyFitter.NAME)
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnMissingBean(name = ProxyFitter.NAME, search = SearchStrategy.CURRENT)
    static ProxyFitter riskyProxyFitter(MethodPlans riskyMethodPlans) {
        List<Guard> guards = new ArrayList<>(
                BeanFactoryUtils.beansOfTypeIncludingAncestors(riskyMethodPlans.beans(), Guard.class, false, false)
                        .values());
        OrderComparator.sort(guards);
        return new ProxyFitter(riskyMethodPlans, guards);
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
        static AspectAdvisor riskyAdvisor(MethodPlans riskyMethodPlans) {
            return new AspectAdvisor(new RiskyAspect(), riskyMethodPlans.beans());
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
        static AspectAdvisor riskyTapAdvisor(MethodPlans riskyMethodPlans) {
            return new AspectAdvisor(new TapAspect(), riskyMethodPlans.beans());
        }

        @Bean
        @ConditionalOnMissingBean(name = "riskyTapAspect", search = SearchStrategy.CURRENT)
        static PlannedAspect riskyTapAspect(AspectAdvisor riskyTapAdvisor) {
            return riskyTapAdvisor.aspect();
        }
    }
}
