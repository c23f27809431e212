package dev.risky.spring.entry;

import static org.springframework.beans.factory.config.BeanDefinition.ROLE_INFRASTRUCTURE;

import dev.risky.spring.PlainViews;
import dev.risky.spring.entry.EntryMethodInvoker.Audience;
import dev.risky.spring.plan.MethodPlanRegistry;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Role;

/** Declares {@link PlainViews}, and refuses to start if a framework without an adapter would be given a Result. */
@AutoConfiguration
public final class RiskyEntryAutoConfiguration {

    @Bean(EntryMethodInvokerRegistry.NAME)
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnMissingBean(name = EntryMethodInvokerRegistry.NAME, search = SearchStrategy.CURRENT)
    static EntryMethodInvokerRegistry riskyEntryMethodInvokers(MethodPlanRegistry riskyMethodPlans) {
        return new EntryMethodInvokerRegistry(riskyMethodPlans);
    }

    @Bean
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnMissingBean(name = "riskyEntryMethodValidator", search = SearchStrategy.CURRENT)
    static EntryMethodValidator riskyEntryMethodValidator(
            MethodPlanRegistry riskyMethodPlans, EntryMethodInvokerRegistry riskyEntryMethodInvokers) {
        return new EntryMethodValidator(
                riskyMethodPlans.beans(), riskyMethodPlans.reporter(), riskyEntryMethodInvokers);
    }

    @Bean
    @Lazy
    @ConditionalOnMissingBean(name = "riskyPlainViews", search = SearchStrategy.CURRENT)
    static PlainViews riskyPlainViews(
            EntryMethodInvokerRegistry riskyEntryMethodInvokers, EntryMethodValidator riskyEntryMethodValidator) {
        return bean -> {
            PlainView view = PlainView.of(bean, "view", Audience.CLIENT, riskyEntryMethodInvokers)
                    .checkEntryMethods();
            riskyEntryMethodValidator.registerView(view.beanClass());
            return view.object();
        };
    }
}
