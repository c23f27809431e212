package dev.risky.spring.actuate;

import dev.risky.spring.ConditionalOnEnabled;
import dev.risky.spring.metrics.CallCounts;
import dev.risky.spring.metrics.RequestCounts;
import dev.risky.spring.metrics.RiskyMetricsAutoConfiguration;
import dev.risky.spring.problem.ErrorCatalogue;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.actuate.autoconfigure.endpoint.expose.EndpointExposure;
import org.springframework.boot.actuate.endpoint.web.PathMappedEndpoints;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.util.function.SingletonSupplier;

/** Adds the {@code risky} endpoint, where Actuator's own properties expose it. */
@AutoConfiguration(after = RiskyMetricsAutoConfiguration.class)
@ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
@ConditionalOnBean(CallCounts.class)
@ConditionalOnEnabled("risky.actuate.enabled")
@ConditionalOnAvailableEndpoint(endpoint = RiskyEndpoint.class, exposure = EndpointExposure.WEB)
public final class RiskyEndpointAutoConfiguration {

    @Bean
    @ConditionalOnMissingBean
    FaultStore riskyFaultStore() {
        return new FaultStore();
    }

    @Bean
    @ConditionalOnMissingBean
    RequestHistory riskyRequestHistory(ApplicationContext context) {
        Supplier<Predicate<String>> ofActuator = SingletonSupplier.of(() -> actuatorRoutes(context));
        return new RequestHistory(new RequestCounts(
                context, context.getEnvironment(), route -> !ofActuator.get().test(route))::sinceLastRead);
    }

    @Bean
    @ConditionalOnMissingBean
    RiskyEndpoint riskyEndpoint(
            ApplicationContext context,
            CallCounts counts,
            ErrorCatalogue catalogue,
            FaultStore faults,
            RequestHistory history) {
        return new RiskyEndpoint(context, counts, catalogue, faults, history);
    }

    /** The base path may be empty, and then only each endpoint's own path is Actuator's. */
    private static Predicate<String> actuatorRoutes(ApplicationContext context) {
        List<String> paths = context.getBeanProvider(PathMappedEndpoints.class).stream()
                .flatMap(endpoints ->
                        Stream.concat(Stream.of(endpoints.getBasePath()), endpoints.getAllPaths().stream()))
                .filter(path -> path.length() > 1)
                .toList();
        return route -> paths.stream().anyMatch(path -> route.equals(path) || route.startsWith(path + "/"));
    }
}
