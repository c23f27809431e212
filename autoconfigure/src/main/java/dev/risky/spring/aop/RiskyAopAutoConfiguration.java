package dev.risky.spring.aop;

import static org.springframework.beans.factory.config.BeanDefinition.ROLE_INFRASTRUCTURE;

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
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportSelector;
import org.springframework.context.annotation.Role;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotationMetadata;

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
@Import({ErrorReporter.class, RiskyAopAutoConfiguration.AdapterImportSelector.class})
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

    /** Imports by name, because the packages of the adapters depend on this package. */
    static final class AdapterImportSelector implements ImportSelector {

        @Override
        public String[] selectImports(AnnotationMetadata importing) {
            return new String[] {
                "dev.risky.spring.aop.observation.ObservationAdviceAdapter",
                "dev.risky.spring.aop.resilience.ResilienceAdviceAdapter",
                "dev.risky.spring.aop.security.MethodSecurityConfiguration"
            };
        }
    }
}
