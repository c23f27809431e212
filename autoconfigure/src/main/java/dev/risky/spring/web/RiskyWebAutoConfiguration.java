package dev.risky.spring.web;

import dev.risky.spring.ConditionalOnEnabled;
import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.http.AbstractHttpConfiguration;
import dev.risky.spring.http.ProblemBuilder;
import dev.risky.spring.http.RouteErrors;
import dev.risky.spring.http.TypePage;
import dev.risky.spring.http.WebProperties;
import dev.risky.spring.json.ApplicationJson;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.report.ProblemText;
import java.util.stream.Stream;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.util.ClassUtils;
import org.springframework.web.HttpRequestHandler;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.handler.SimpleUrlHandlerMapping;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/** Lets Spring MVC controllers return a {@code Result}. */
@AutoConfiguration
@ConditionalOnClass(DispatcherServlet.class)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnEnabled("risky.web.enabled")
@EnableConfigurationProperties(WebProperties.class)
public final class RiskyWebAutoConfiguration extends AbstractHttpConfiguration {

    static final boolean HAS_JETTY =
            ClassUtils.isPresent("org.eclipse.jetty.server.Server", RiskyWebAutoConfiguration.class.getClassLoader());

    @Override
    protected Stream<RouteErrors.Route> routes(ApplicationContext context) {
        return context.getBeanProvider(RequestMappingHandlerMapping.class).stream()
                .flatMap(mapping -> mapping.getHandlerMethods().entrySet().stream())
                .flatMap(entry -> RouteErrors.Route.of(
                        entry.getKey().getMethodsCondition().getMethods(),
                        entry.getKey().getPatternValues(),
                        entry.getValue()));
    }

    @Bean
    @Lazy
    @ConditionalOnMissingBean
    ProblemFactory riskyProblemFactory(ProblemBuilder problems, ObjectProvider<ProblemCustomizer> customizers) {
        return new ProblemFactory(problems, customizers.orderedStream().toList());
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
            ProblemBuilder problems,
            ObjectProvider<RequestMappingHandlerAdapter> adapters) {
        return new ErrorResponder(converter, new ErrorWriter(json, adapters), problems.reporter());
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyMvcInstaller")
    static MvcBeanPostProcessor riskyMvcInstaller(ObjectProvider<ErrorResponder> errors) {
        if (HAS_JETTY) {
            ForeignMember.JETTY_ERROR_EXCEPTION.require();
        }
        return new MvcBeanPostProcessor(errors);
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyTypePages")
    @ConditionalOnEnabled(value = "risky.web.type-pages", matchIfMissing = false)
    SimpleUrlHandlerMapping riskyTypePages(
            ErrorCatalogue catalogue, RouteErrors routes, WebProperties properties, ApplicationContext messages) {
        TypePage page = new TypePage(catalogue, routes, properties, new ProblemText(messages));
        HttpRequestHandler handler = (request, response) -> {
            String html = page.render(new ServletExchange(request));
            TypePage.HEADERS.forEach(response::setHeader);
            response.getWriter().write(html);
        };
        return new SimpleUrlHandlerMapping(page.mappedTo(handler), TypePage.ORDER);
    }
}
