package dev.risky.spring.web;

import dev.risky.spring.json.ApplicationJson;
import dev.risky.spring.problem.ErrorCatalogue;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/** Lets Spring MVC controllers return a {@code Result}. */
@AutoConfiguration
@ConditionalOnClass(DispatcherServlet.class)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnBooleanProperty(name = "risky.web.enabled", matchIfMissing = true)
@EnableConfigurationProperties(WebProperties.class)
public final class RiskyWebAutoConfiguration {

    @Bean
    @ConditionalOnMissingBean
    ProblemFactory riskyProblemFactory(
            ErrorCatalogue catalogue,
            WebProperties properties,
            ApplicationContext messages,
            ApplicationJson json,
            ObjectProvider<ProblemCustomizer> customizers,
            ObjectProvider<ProblemListener> listeners) {
        return new ProblemFactory(
                catalogue,
                properties,
                new ProblemText(messages),
                new ViolationLocator(json),
                new FaultReporter(),
                customizers.orderedStream().toList(),
                listeners.orderedStream().toList());
    }

    @Bean
    @ConditionalOnMissingBean
    ResultConverter riskyResultConverter(ProblemFactory problems) {
        return problems::create;
    }

    @Bean
    @ConditionalOnMissingBean
    ErrorResponder riskyErrorResponder(
            ResultConverter converter, ApplicationJson json, ObjectProvider<RequestMappingHandlerAdapter> adapters) {
        return new ErrorResponder(
                converter,
                new ErrorWriter(
                        json,
                        () -> adapters.stream()
                                .flatMap(adapter -> adapter.getMessageConverters().stream())
                                .toList()));
    }

    @Bean
    @ConditionalOnMissingBean
    static MvcInstaller riskyMvcInstaller(ObjectProvider<ErrorResponder> errors) {
        return new MvcInstaller(errors);
    }

    @Bean
    @ConditionalOnMissingBean
    HandlerCheck riskyHandlerCheck(
            ObjectProvider<RequestMappingHandlerMapping> mappings, ErrorCatalogue catalogue, WebProperties properties) {
        return new HandlerCheck(mappings, catalogue, properties);
    }
}
