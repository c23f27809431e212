package dev.risky.spring.openapi;

import dev.risky.spring.ConditionalOnEnabled;
import dev.risky.spring.PropertyLookup;
import dev.risky.spring.http.ProblemBuilder;
import dev.risky.spring.http.WebProperties;
import dev.risky.spring.problem.ErrorCatalogue;
import org.springdoc.core.customizers.OpenApiLocaleCustomizer;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;

/** Describes Results and problems in the OpenAPI document that springdoc publishes. */
@AutoConfiguration(
        afterName = {
            "dev.risky.spring.web.RiskyWebAutoConfiguration",
            "dev.risky.spring.webflux.RiskyWebFluxAutoConfiguration"
        })
@ConditionalOnClass(OpenApiLocaleCustomizer.class)
@ConditionalOnBean(ProblemBuilder.class)
@ConditionalOnEnabled("risky.openapi.enabled")
public final class RiskyOpenApiAutoConfiguration {

    @Bean
    @ConditionalOnMissingBean(name = "riskyResultSchemas")
    ResultModelConverter riskyResultSchemas() {
        return new ResultModelConverter();
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyProblemResponses")
    ProblemOpenApiLocaleCustomizer riskyProblemResponses(
            ErrorCatalogue catalogue,
            ResponseServiceBeanPostProcessor processor,
            WebProperties web,
            Environment environment) {
        return new ProblemOpenApiLocaleCustomizer(
                catalogue, processor, web, PropertyLookup.isEnabled("risky.web.all-errors.enabled", environment, true));
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyPlainSuccesses")
    static ResponseServiceBeanPostProcessor riskyPlainSuccesses() {
        return new ResponseServiceBeanPostProcessor();
    }
}
