package dev.risky.spring.web;

import dev.risky.spring.ConditionalOnEnabled;
import dev.risky.spring.http.AbstractHttpConfiguration;
import dev.risky.spring.http.ExceptionErrorResolver;
import dev.risky.spring.http.WebProperties;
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
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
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
@ConditionalOnEnabled(WebProperties.ALL_ERRORS)
public final class RiskyAllErrorsAutoConfiguration {

    @Bean
    @Lazy
    @ConditionalOnMissingBean(name = "riskyErrorPages")
    ErrorPages riskyErrorPages(
            ErrorResponder responder,
            ErrorCatalogue catalogue,
            ApplicationJson json,
            ConfigurableListableBeanFactory beans) {
        boolean hasOwnController = AbstractHttpConfiguration.hasOwnBean(
                beans,
                "org.springframework.boot.web.servlet.error.ErrorController",
                "org.springframework.boot.webmvc.error.ErrorController");
        return new ErrorPages(
                responder, new ExceptionErrorResolver(catalogue, new MvcInputErrors(json)), hasOwnController);
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyAllErrorsInstaller")
    static AllErrorsBeanPostProcessor riskyAllErrorsInstaller(ObjectProvider<ErrorPages> pages) {
        return new AllErrorsBeanPostProcessor(SingletonSupplier.of(pages::getObject));
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyProblemFilter")
    FilterRegistrationBean<ProblemFilter> riskyProblemFilter(ObjectProvider<ErrorPages> pages) {
        FilterRegistrationBean<ProblemFilter> filter =
                new FilterRegistrationBean<>(new ProblemFilter(SingletonSupplier.of(pages::getObject)));
        filter.setOrder(ProblemFilter.ORDER);
        filter.setDispatcherTypes(EnumSet.complementOf(EnumSet.of(DispatcherType.FORWARD)));
        return filter;
    }

    /**
     * This bean is not an advice and handles nothing. It only makes Boot's {@code ProblemDetailsExceptionHandler} back
     * off, whose problems have no code.
     */
    @Bean
    @ConditionalOnMissingBean
    @ConditionalOnBooleanProperty("spring.mvc.problemdetails.enabled")
    ResponseEntityExceptionHandler riskyProblemDetailsPlaceholder() {
        return new ResponseEntityExceptionHandler() {};
    }
}
