package dev.risky.spring.problem;

import static org.springframework.beans.factory.config.BeanDefinition.ROLE_INFRASTRUCTURE;

import dev.risky.spring.PropertyLookup;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import dev.risky.spring.json.ApplicationJson;
import java.util.stream.Stream;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportSelector;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Role;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotationMetadata;

/**
 * Configures the error catalogue and the stored format of errors. A parameter has the name of its bean where it can, so
 * that Spring does not have to search all beans by type at start-up.
 */
@AutoConfiguration
@EnableConfigurationProperties(ProblemProperties.class)
@Import(RiskyProblemAutoConfiguration.ErrorFormatImportSelector.class)
public final class RiskyProblemAutoConfiguration {

    @Bean(UnsupportedUsageReporter.BEAN_NAME)
    @Role(ROLE_INFRASTRUCTURE)
    @ConditionalOnMissingBean(name = UnsupportedUsageReporter.BEAN_NAME, search = SearchStrategy.CURRENT)
    static UnsupportedUsageReporter riskyUnsupportedUsageReporter(Environment environment) {
        return new UnsupportedUsageReporter(environment);
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyErrorCatalogue")
    ErrorCatalogue riskyErrorCatalogue(
            ObjectProvider<ProblemMapping> beans,
            ObjectProvider<ProblemProperties> bound,
            ApplicationJson riskyApplicationJson,
            ApplicationContext context) {
        ProblemProperties properties = PropertyLookup.of(
                ProblemProperties.PREFIX, context.getEnvironment(), bound, ProblemProperties.DEFAULTS);
        return new ErrorCatalogue(
                Stream.concat(beans.orderedStream(), properties.toMappings(context.getClassLoader()))
                        .toList(),
                riskyApplicationJson::mapping);
    }

    @Bean
    @Lazy
    @ConditionalOnMissingBean
    FaultPredicate riskyFaultPredicate(ErrorCatalogue catalogue) {
        return new FaultPredicate(catalogue);
    }

    /** Imports the stored format by name, because its package depends on this package. */
    static final class ErrorFormatImportSelector implements ImportSelector {

        @Override
        public String[] selectImports(AnnotationMetadata importing) {
            return new String[] {"dev.risky.spring.problem.stored.StoredErrors"};
        }
    }
}
