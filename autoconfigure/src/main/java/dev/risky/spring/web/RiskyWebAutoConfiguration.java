package dev.risky.spring.web;

import dev.risky.spring.Settings;
import dev.risky.spring.Shortfalls;
import dev.risky.spring.json.ApplicationJson;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.report.Faults;
import dev.risky.spring.report.ProblemText;
import dev.risky.spring.report.Reports;
import java.net.URI;
import java.util.Map;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.handler.SimpleUrlHandlerMapping;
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
    @Lazy
    @ConditionalOnMissingBean(name = "riskyFaultReporter")
    FaultReporter riskyFaultReporter(ErrorCatalogue catalogue, BeanFactory beans) {
        return new FaultReporter(new Faults(catalogue, beans), catalogue);
    }

    @Bean
    @Lazy
    @ConditionalOnMissingBean
    ProblemFactory riskyProblemFactory(
            ErrorCatalogue catalogue,
            WebProperties properties,
            ApplicationContext messages,
            ApplicationJson json,
            FaultReporter faults,
            ObjectProvider<ProblemCustomizer> customizers,
            ObjectProvider<ProblemListener> listeners) {
        return new ProblemFactory(
                new Reports(catalogue, messages),
                properties,
                new ViolationLocator(json),
                faults,
                customizers.orderedStream().toList(),
                listeners.orderedStream().toList());
    }

    @Bean
    @Lazy
    @ConditionalOnMissingBean
    ResultConverter riskyResultConverter(ProblemFactory problems) {
        return problems::create;
    }

    @Bean
    @Lazy
    @ConditionalOnMissingBean(name = "riskyErrorResponder")
    ErrorResponder riskyErrorResponder(
            ResultConverter converter,
            ApplicationJson json,
            ErrorCatalogue catalogue,
            ApplicationContext messages,
            FaultReporter faults,
            ObjectProvider<RequestMappingHandlerAdapter> adapters) {
        return new ErrorResponder(
                converter,
                new ErrorWriter(
                        json,
                        () -> adapters.stream()
                                .flatMap(adapter -> adapter.getMessageConverters().stream())
                                .toList()),
                new ErrorDispatch(new Reports(catalogue, messages), catalogue, faults),
                catalogue);
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyMvcInstaller")
    static MvcInstaller riskyMvcInstaller(ObjectProvider<ErrorResponder> errors) {
        return new MvcInstaller(errors);
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyHandlerCheck")
    HandlerCheck riskyHandlerCheck(
            ObjectProvider<RequestMappingHandlerMapping> mappings,
            ErrorCatalogue catalogue,
            ObjectProvider<WebProperties> bound,
            Environment environment) {
        WebProperties properties = Settings.of(WebProperties.PREFIX, environment, bound, WebProperties.DEFAULTS);
        return new HandlerCheck(mappings, catalogue, properties, new Shortfalls(environment));
    }

    /** After the application's own routes, and before its static resources. */
    @Bean
    @ConditionalOnMissingBean(name = "riskyTypePages")
    @ConditionalOnBooleanProperty("risky.web.type-pages")
    SimpleUrlHandlerMapping riskyTypePages(
            ErrorCatalogue catalogue, WebProperties properties, ApplicationContext messages) {
        String base = URI.create(properties.typeBase()).getPath();
        return new SimpleUrlHandlerMapping(
                Map.of(base + "*", new TypePages(catalogue, new ProblemText(messages))),
                Ordered.LOWEST_PRECEDENCE - 10);
    }
}
