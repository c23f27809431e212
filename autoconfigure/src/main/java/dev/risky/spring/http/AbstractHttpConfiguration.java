package dev.risky.spring.http;

import dev.risky.spring.Internal;
import dev.risky.spring.PropertyLookup;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import dev.risky.spring.json.ApplicationJson;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.report.ErrorReporter;
import java.util.stream.Stream;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.util.ClassUtils;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.method.HandlerMethod;

/** Declares the beans that Spring MVC and WebFlux have in common. The auto-configuration of each extends this class. */
@Internal
@Import(ErrorReporter.class)
public abstract class AbstractHttpConfiguration {

    /** Returns the routes of all the annotated handler methods of the application. */
    protected abstract Stream<RouteErrors.Route> routes(ApplicationContext context);

    public final Stream<HandlerMethod> handlers(ApplicationContext context) {
        return routes(context).map(RouteErrors.Route::handler).distinct();
    }

    @Bean
    @Lazy
    @ConditionalOnMissingBean(name = "riskyRouteErrors")
    public RouteErrors riskyRouteErrors(ErrorCatalogue catalogue, ApplicationContext context) {
        return new RouteErrors(() -> routes(context), catalogue, context);
    }

    @Bean
    @Lazy
    @ConditionalOnMissingBean(name = "riskyProblems")
    public ProblemBuilder riskyProblems(
            ErrorCatalogue catalogue,
            ErrorReporter reporter,
            WebProperties properties,
            ApplicationJson json,
            ApplicationContext context) {
        return new ProblemBuilder(catalogue, reporter, properties, json, context);
    }

    @Bean
    @ConditionalOnMissingBean(name = "riskyHandlerCheck")
    public HandlerValidator riskyHandlerCheck(
            ErrorCatalogue riskyErrorCatalogue,
            ObjectProvider<WebProperties> bound,
            UnsupportedUsageReporter riskyUnsupportedUsageReporter,
            ApplicationContext context) {
        return new HandlerValidator(
                () -> handlers(context),
                context instanceof WebApplicationContext,
                riskyErrorCatalogue,
                PropertyLookup.of(WebProperties.PREFIX, context.getEnvironment(), bound, WebProperties.DEFAULTS),
                riskyUnsupportedUsageReporter);
    }

    /**
     * Returns whether the application has its own bean of a Boot interface. Pass the interface's name on each Boot
     * line.
     */
    public static boolean hasOwnBean(ListableBeanFactory beans, String... interfaceNames) {
        ClassLoader loader = AbstractHttpConfiguration.class.getClassLoader();
        return Stream.of(interfaceNames)
                .filter(name -> ClassUtils.isPresent(name, loader))
                .flatMap(name -> Stream.of(beans.getBeanNamesForType(ClassUtils.resolveClassName(name, loader))))
                .map(beans::getType)
                .anyMatch(type -> type != null && !type.getName().startsWith("org.springframework.boot."));
    }
}
