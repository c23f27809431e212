package dev.risky.spring.graphql;

import dev.risky.spring.ConditionalOnEnabled;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.report.ErrorReporter;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.graphql.execution.GraphQlSource;

/**
 * Lets a GraphQL field be a {@code Result}. It is ordered after Boot's auto-configuration, so that the controllers'
 * fields are wired before Risky's configurer runs.
 */
@AutoConfiguration(
        afterName = {
            "org.springframework.boot.autoconfigure.graphql.GraphQlAutoConfiguration",
            "org.springframework.boot.graphql.autoconfigure.GraphQlAutoConfiguration"
        })
@ConditionalOnClass(GraphQlSource.class)
@ConditionalOnEnabled("risky.graphql.enabled")
@Import(ErrorReporter.class)
public final class RiskyGraphQlAutoConfiguration {
    @Bean
    @ConditionalOnMissingBean(name = "riskyFieldErrors")
    ErrDataFetcherExceptionResolver riskyFieldErrors(
            ErrorCatalogue catalogue, ErrorReporter reporter, ApplicationContext context) {
        return new ErrDataFetcherExceptionResolver(catalogue, reporter, context);
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyFieldResults")
    ResultInstrumentation riskyFieldResults(ErrDataFetcherExceptionResolver errors) {
        return new ResultInstrumentation(new FieldValues(errors));
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyDeclaredFields")
    ResultRuntimeWiringConfigurer riskyDeclaredFields(
            ErrDataFetcherExceptionResolver errors, ErrorCatalogue catalogue, UnsupportedUsageReporter reporter) {
        return new ResultRuntimeWiringConfigurer(errors, catalogue, reporter);
    }
}
