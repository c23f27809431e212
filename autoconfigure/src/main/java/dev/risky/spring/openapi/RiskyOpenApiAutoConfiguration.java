package dev.risky.spring.openapi;

import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.web.ProblemFactory;
import dev.risky.spring.web.RiskyWebAutoConfiguration;
import dev.risky.spring.web.WebProperties;
import org.springdoc.core.customizers.GlobalOperationComponentsCustomizer;
import org.springdoc.core.properties.SpringDocConfigProperties;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;

/** Describes Results and problems in the OpenAPI document that springdoc publishes. */
@AutoConfiguration(after = RiskyWebAutoConfiguration.class)
@ConditionalOnClass(GlobalOperationComponentsCustomizer.class)
@ConditionalOnBean(ProblemFactory.class)
@ConditionalOnBooleanProperty(name = "risky.openapi.enabled", matchIfMissing = true)
public final class RiskyOpenApiAutoConfiguration {

    @Bean
    @ConditionalOnMissingBean(name = "riskyResultSchemas")
    ResultSchemas riskyResultSchemas() {
        return new ResultSchemas();
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyProblemResponses")
    ProblemResponses riskyProblemResponses(
            ErrorCatalogue catalogue,
            WebProperties web,
            Environment environment,
            ObjectProvider<SpringDocConfigProperties> springdoc) {
        return new ProblemResponses(
                catalogue,
                environment.getProperty("risky.web.all-errors.enabled", Boolean.class, true),
                components ->
                        new ProblemSchemas(components, springdoc.getObject().getSpecVersion(), web));
    }
}
