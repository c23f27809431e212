package dev.risky.spring.aop;

import static org.springframework.beans.factory.config.BeanDefinition.ROLE_INFRASTRUCTURE;

import dev.risky.annotation.Risky;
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

/** Registers the method plans, and the aspects behind {@code @Risky}, {@code @HappyPath} and {@code @ErrorPath}. */
@AutoConfiguration
public final class RiskyAopAutoConfiguration {

    @Bean
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnMissingBean(search = SearchStrategy.CURRENT)
    static MethodPlans riskyMethodPlans(ConfigurableListableBeanFactory beans) {
        return new MethodPlans(beans);
    }

    @Bean
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnMissingBean(search = SearchStrategy.CURRENT)
    static AdviceChainPostProcessor riskyAdviceChainPostProcessor(
            MethodPlans plans, ObjectProvider<AdviceChain.Editor> editors) {
        return new AdviceChainPostProcessor(plans, editors.orderedStream().toList());
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(Aspect.class)
    @ConditionalOnBooleanProperty(name = RiskyAspect.SWITCH, matchIfMissing = true)
    static final class Conversions {

        @Bean
        @ConditionalOnMissingBean(search = SearchStrategy.CURRENT)
        RiskyAspect riskyAspect(MethodPlans plans) {
            return new RiskyAspect(plans);
        }

        @Bean
        @Role(ROLE_INFRASTRUCTURE)
        @ConditionalOnMissingBean(name = "riskyIndirectAdvisor", search = SearchStrategy.CURRENT)
        static IndirectAdvisor riskyIndirectAdvisor(MethodPlans plans, BeanFactory beans) {
            return new IndirectAdvisor(
                    RiskyAspect.POINTCUT,
                    RiskyAspect.ORDER,
                    (method, beanClass) ->
                            Declarations.find(Risky.class, method, beanClass).isPresent(),
                    plans,
                    beans,
                    call -> RiskyCall.advise(plans.find(call.getMethod(), call.getThis()), call::proceed));
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(Aspect.class)
    @ConditionalOnBooleanProperty(name = TapAspect.SWITCH, matchIfMissing = true)
    static final class Tapping {

        @Bean
        @ConditionalOnMissingBean(search = SearchStrategy.CURRENT)
        TapAspect riskyTapAspect(MethodPlans plans) {
            return new TapAspect(plans);
        }

        @Bean
        @Role(ROLE_INFRASTRUCTURE)
        @ConditionalOnMissingBean(name = "riskyIndirectTapAdvisor", search = SearchStrategy.CURRENT)
        static IndirectAdvisor riskyIndirectTapAdvisor(MethodPlans plans, BeanFactory beans) {
            return new IndirectAdvisor(
                    TapAspect.POINTCUT,
                    TapAspect.ORDER,
                    (method, beanClass) -> Declarations.isTapped(method),
                    plans,
                    beans,
                    call -> TappedCall.advise(
                            plans.find(call.getMethod(), call.getThis()), call.getArguments(), call::proceed));
        }
    }
}
