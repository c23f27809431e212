package dev.risky.spring.web;

import dev.risky.spring.ConditionalOnEnabled;
import dev.risky.spring.http.AbstractHttpConfiguration;
import dev.risky.spring.http.ErrorResponseProblemCustomizer;
import dev.risky.spring.http.ExceptionErrorResolver;
import dev.risky.spring.json.ApplicationJson;
import dev.risky.spring.problem.ErrorCatalogue;
import jakarta.servlet.DispatcherType;
import java.util.EnumSet;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.mvc.method.annotation.ResponseEntityExceptionHandler;

/** Gives every other error of a Spring MVC application the shape that an Err has. */
@AutoConfiguration(
        after = RiskyWebAutoConfiguration.class,
        beforeName = {
            "org.springframework.boot.autoconfigure.web.servlet.WebMvcAutoConfiguration",
            "org.springframework.boot.webmvc.autoconfigure.WebMvcAutoConfiguration"
        })
@ConditionalOnClass(DispatcherServlet.class)
@ConditionalOnBean(name = "riskyErrorResponder")
@ConditionalOnEnabled("risky.web.all-errors.enabled")
public final class RiskyAllErrorsAutoConfiguration {

    @Bean
    @Lazy
    @ConditionalOnMissingBean(name = "riskyThrownErrors")
    ExceptionErrorResolver riskyThrownErrors(ErrorCatalogue catalogue, ApplicationJson json) {
        return new ExceptionErrorResolver(catalogue, new MvcInputErrors(json));
    }

    @Bean
    @Lazy
    @ConditionalOnMissingBean(name = "riskyErrorPages")
    ErrorPages riskyErrorPages(
            ErrorResponder responder, ExceptionErrorResolver errors, ConfigurableListableBeanFactory beans) {
        return new ErrorPages(
                responder,
                errors,
                AbstractHttpConfiguration.hasOwnBean(
                        beans,
                        "org.springframework.boot.web.servlet.error.ErrorController",
                        "org.springframework.boot.webmvc.error.ErrorController"));
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyAllErrorsInstaller")
    static AllErrorsBeanPostProcessor riskyAllErrorsInstaller(
            ObjectProvider<ExceptionErrorResolver> errors, ObjectProvider<ErrorPages> pages) {
        return new AllErrorsBeanPostProcessor(errors, pages);
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyProblemFilter")
    FilterRegistrationBean<ProblemFilter> riskyProblemFilter(
            ObjectProvider<ExceptionErrorResolver> errors, ObjectProvider<ErrorPages> pages) {
        FilterRegistrationBean<ProblemFilter> filter = new FilterRegistrationBean<>(
                new ProblemFilter(SingletonSupplier.of(errors::getObject), SingletonSupplier.of(pages::getObject)));
        filter.setOrder(ProblemFilter.ORDER);
        filter.setDispatcherTypes(EnumSet.complementOf(EnumSet.of(DispatcherType.FORWARD)));
        return filter;
    }

    /** First, so that the application's customizers have the last word. */
    @Bean
    @Lazy
    @Order(Ordered.HIGHEST_PRECEDENCE)
    @ConditionalOnMissingBean(name = "riskyErrorResponseMembers")
    ProblemCustomizer riskyErrorResponseMembers(ApplicationContext messages) {
        ErrorResponseProblemCustomizer own = new ErrorResponseProblemCustomizer(messages);
        return (problem, error, request) -> own.keep(problem, error, new ServletExchange(request));
    }

    /** It is no advice and handles nothing. It makes Boot's own handler, whose problems have no code, back off. */
    @Bean
    @ConditionalOnMissingBean
    @ConditionalOnBooleanProperty("spring.mvc.problemdetails.enabled")
    ResponseEntityExceptionHandler riskyProblemDetailsPlaceholder() {
        return new ResponseEntityExceptionHandler() {};
    }
}
