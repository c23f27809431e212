package dev.risky.spring.webflux;

import dev.risky.spring.ConditionalOnEnabled;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.PropertyLookup;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import dev.risky.spring.http.AbstractHttpConfiguration;
import dev.risky.spring.http.ExceptionErrorResolver;
import dev.risky.spring.http.ProblemBuilder;
import dev.risky.spring.http.RouteErrors;
import dev.risky.spring.http.TypePage;
import dev.risky.spring.http.WebProperties;
import dev.risky.spring.json.ApplicationJson;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.report.ErrorReporter;
import dev.risky.spring.report.ProblemText;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.reactive.DispatcherHandler;
import org.springframework.web.reactive.HandlerResultHandler;
import org.springframework.web.reactive.handler.SimpleUrlHandlerMapping;
import org.springframework.web.reactive.result.method.annotation.RequestMappingHandlerMapping;
import org.springframework.web.reactive.result.method.annotation.ResponseEntityExceptionHandler;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebHandler;
import org.springframework.web.util.pattern.PathPattern;
import reactor.core.publisher.Mono;

/**
 * Lets WebFlux handlers and routes give a {@code Result}, and gives every other error the shape that an Err has. Its beans are
 * not lazy, as they would then be made on an event loop.
 */
@AutoConfiguration(
        beforeName = {
            "org.springframework.boot.autoconfigure.web.reactive.WebFluxAutoConfiguration",
            "org.springframework.boot.autoconfigure.web.reactive.error.ErrorWebFluxAutoConfiguration",
            "org.springframework.boot.webflux.autoconfigure.WebFluxAutoConfiguration",
            "org.springframework.boot.webflux.autoconfigure.error.ErrorWebFluxAutoConfiguration"
        })
@ConditionalOnClass(DispatcherHandler.class)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
@ConditionalOnEnabled("risky.web.enabled")
@EnableConfigurationProperties(WebProperties.class)
public final class RiskyWebFluxAutoConfiguration extends AbstractHttpConfiguration {

    private static final String SERVLET_CUSTOMIZER = "dev.risky.spring.web.ProblemCustomizer";

    @Override
    protected Stream<RouteErrors.Route> routes(ApplicationContext context) {
        return context.getBeanProvider(RequestMappingHandlerMapping.class).stream()
                .flatMap(mapping -> mapping.getHandlerMethods().entrySet().stream())
                .flatMap(entry -> RouteErrors.Route.of(
                        entry.getKey().getMethodsCondition().getMethods(),
                        entry.getKey().getPatternsCondition().getPatterns().stream()
                                .map(PathPattern::getPatternString)
                                .toList(),
                        entry.getValue()));
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyProblemWriter")
    ProblemWriter riskyProblemWriter(
            ProblemBuilder problems,
            ApplicationJson json,
            ObjectProvider<ReactiveProblemCustomizer> customizers,
            ApplicationContext context) {
        ReactiveErrorPages pages = PropertyLookup.isEnabled(WebProperties.ALL_ERRORS, context.getEnvironment(), true)
                ? ReactiveErrorPages.in(context)
                : new ReactiveErrorPages(Mono.just(false));
        return new ProblemWriter(problems, json, customizers.orderedStream().toList(), pages);
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyResultHandler")
    ControllerHandlerResultHandler riskyResultHandler(
            ObjectProvider<HandlerResultHandler> all, ProblemWriter writer, ErrorReporter reporter) {
        return new ControllerHandlerResultHandler(all, writer, reporter);
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyResponseEncoders")
    static ResponseEncoderBeanPostProcessor riskyResponseEncoders() {
        return new ResponseEncoderBeanPostProcessor();
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyRouteResults")
    RouteHandlerResultHandler riskyRouteResults(ObjectProvider<HandlerResultHandler> all, ProblemWriter writer) {
        return new RouteHandlerResultHandler(
                new DelegateResultHandlers(
                        all, Set.of(ControllerHandlerResultHandler.class, RouteHandlerResultHandler.class)),
                writer);
    }

    /** A configuration that serves both web stacks declares both kinds of customizer, and is correct. */
    @Bean
    @ConditionalOnBean(type = SERVLET_CUSTOMIZER)
    @ConditionalOnMissingBean(name = "riskyCustomizerCheck")
    SmartInitializingSingleton riskyCustomizerCheck(UnsupportedUsageReporter reporter, ListableBeanFactory beans) {
        Misuse misuse = new Misuse(
                "A ProblemCustomizer bean takes a servlet request, so WebFlux never calls it.",
                "Declare a ReactiveProblemCustomizer.");
        return () -> {
            if (beans.getBeanNamesForType(ReactiveProblemCustomizer.class).length == 0) {
                reporter.refuse(new UnsupportedUsage(misuse, SERVLET_CUSTOMIZER + "#customize", Set.of()));
            }
        };
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyTypePages")
    @ConditionalOnEnabled(value = "risky.web.type-pages", matchIfMissing = false)
    SimpleUrlHandlerMapping riskyTypePages(
            ErrorCatalogue catalogue, RouteErrors routes, WebProperties properties, ApplicationContext messages) {
        TypePage page = new TypePage(catalogue, routes, properties, new ProblemText(messages));
        WebHandler handler = exchange -> Mono.defer(() -> {
            byte[] html = page.render(new ReactiveExchange(exchange)).getBytes(StandardCharsets.UTF_8);
            ServerHttpResponse response = exchange.getResponse();
            TypePage.HEADERS.forEach(response.getHeaders()::set);
            return response.writeWith(Mono.just(response.bufferFactory().wrap(html)));
        });
        return new SimpleUrlHandlerMapping(page.mappedTo(handler), TypePage.ORDER);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnEnabled(WebProperties.ALL_ERRORS)
    static final class AllErrors {
        /** Boot's error handler has the same order. It is registered later, so it runs after Risky's. */
        private static final int LAST = -1;

        @Bean
        @ConditionalOnMissingBean(name = "riskyThrownErrors")
        ExceptionErrorResolver riskyThrownErrors(ErrorCatalogue catalogue, ApplicationJson json) {
            return new ExceptionErrorResolver(catalogue, new ReactiveInputErrors(json));
        }

        @Bean
        @ConditionalOnMissingBean(name = "riskyOwnExceptionHandler")
        ProblemExceptionHandler riskyOwnExceptionHandler(ExceptionErrorResolver errors, ProblemWriter writer) {
            return new ProblemExceptionHandler(errors, writer, false, Ordered.HIGHEST_PRECEDENCE);
        }

        @Bean
        @ConditionalOnMissingBean(name = "riskyExceptionHandler")
        ProblemExceptionHandler riskyExceptionHandler(
                ExceptionErrorResolver errors, ProblemWriter writer, ConfigurableListableBeanFactory beans) {
            boolean isReplaced = hasOwnBean(
                    beans,
                    "org.springframework.boot.web.reactive.error.ErrorWebExceptionHandler",
                    "org.springframework.boot.webflux.error.ErrorWebExceptionHandler");
            return new ProblemExceptionHandler(errors, writer, !isReplaced, LAST);
        }

        @Bean
        @ConditionalOnMissingBean(name = "riskyCatchAlls")
        SmartInitializingSingleton riskyCatchAlls(
                RiskyWebFluxAutoConfiguration stack, ApplicationContext context, ExceptionErrorResolver errors) {
            return () -> ExceptionHandlerLookupCustomizer.narrow(context, stack.handlers(context), errors);
        }

        @Bean
        @Order(SecurityProblemWebFilter.SECURITY_ORDER - 1)
        @ConditionalOnClass(name = "org.springframework.security.web.server.WebFilterChainProxy")
        @ConditionalOnMissingBean(name = "riskySecurityRefusals")
        SecurityProblemWebFilter riskySecurityRefusals(ProblemWriter writer) {
            return new SecurityProblemWebFilter(writer);
        }

        @Bean
        @Order(SecurityProblemWebFilter.SECURITY_ORDER + 1)
        @ConditionalOnBean(SecurityProblemWebFilter.class)
        @ConditionalOnMissingBean(name = "riskyResponseRestorer")
        WebFilter riskyResponseRestorer() {
            return SecurityProblemWebFilter::restoreResponse;
        }

        /**
         * This bean is not an advice and handles nothing. It only makes Boot's {@code ProblemDetailsExceptionHandler}
         * back off, whose problems have no code.
         */
        @Bean
        @ConditionalOnMissingBean
        @ConditionalOnBooleanProperty("spring.webflux.problemdetails.enabled")
        ResponseEntityExceptionHandler riskyProblemDetailsPlaceholder() {
            return new ResponseEntityExceptionHandler() {};
        }
    }
}
