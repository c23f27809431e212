package dev.risky.spring.openapi;

import dev.risky.spring.ConditionalOnEnabled;
import dev.risky.spring.PropertyLookup;
import dev.risky.spring.http.ProblemBuilder;
import dev.risky.spring.http.RouteErrors;
import dev.risky.spring.http.WebProperties;
import dev.risky.spring.problem.ErrorCatalogue;
import java.util.stream.Stream;
import org.springdoc.core.customizers.OpenApiLocaleCustomizer;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.util.ClassUtils;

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
            RouteErrors routes,
            ErrorCatalogue catalogue,
            ResponseServiceBeanPostProcessor processor,
            WebProperties web,
            ApplicationContext context) {
        boolean allErrors = PropertyLookup.isEnabled(WebProperties.ALL_ERRORS, context.getEnvironment(), true);
        boolean isSecured = Stream.of(
                        "org.springframework.security.web.SecurityFilterChain",
                        "org.springframework.security.web.server.SecurityWebFilterChain")
                .filter(name -> ClassUtils.isPresent(name, context.getClassLoader()))
                .anyMatch(name ->
                        context.getBeanNamesForType(ClassUtils.resolveClassName(name, context.getClassLoader())).length
                                > 0);
        return new ProblemOpenApiLocaleCustomizer(
                new OperationErrors(routes, catalogue, allErrors, isSecured), processor, web);
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyPlainSuccesses")
    static ResponseServiceBeanPostProcessor riskyPlainSuccesses() {
        return new ResponseServiceBeanPostProcessor();
    }
}
