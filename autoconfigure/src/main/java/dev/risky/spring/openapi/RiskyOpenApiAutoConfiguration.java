package dev.risky.spring.openapi;

import dev.risky.spring.ConditionalOnEnabled;
import dev.risky.spring.Settings;
import dev.risky.spring.http.Problems;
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
@ConditionalOnBean(Problems.class)
@ConditionalOnEnabled("risky.openapi.enabled")
public final class RiskyOpenApiAutoConfiguration {

    @Bean
    @ConditionalOnMissingBean(name = "riskyResultSchemas")
    ResultSchemas riskyResultSchemas() {
        return new ResultSchemas();
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyProblemResponses")
    ProblemResponses riskyProblemResponses(
            ErrorCatalogue catalogue, PlainSuccesses successes, WebProperties web, Environment environment) {
        return new ProblemResponses(
                catalogue, successes, web, Settings.isEnabled("risky.web.all-errors.enabled", environment, true));
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyPlainSuccesses")
    static PlainSuccesses riskyPlainSuccesses() {
        return new PlainSuccesses();
    }
}
