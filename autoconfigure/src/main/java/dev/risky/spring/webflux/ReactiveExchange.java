package dev.risky.spring.webflux;

import dev.risky.spring.http.Exchange;
import io.micrometer.observation.Observation;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.reactive.observation.ServerRequestObservationContext;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.reactive.HandlerMapping;
import org.springframework.web.server.ServerWebExchange;

/** Presents a WebFlux request as an {@link Exchange}. */
record ReactiveExchange(ServerWebExchange exchange) implements Exchange {
    @Override
    public String method() {
        return exchange.getRequest().getMethod().name();
    }

    @Override
    public String sentPath() {
        return exchange.getRequest().getPath().value();
    }

    @Override
    public String contextPath() {
        return exchange.getRequest().getPath().contextPath().value();
    }

    @Override
    public @Nullable String route() {
        return Objects.toString(attribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE), null);
    }

    @Override
    public @Nullable HandlerMethod handler() {
        return attribute(HandlerMapping.BEST_MATCHING_HANDLER_ATTRIBUTE) instanceof HandlerMethod handler
                ? handler
                : null;
    }

    @Override
    public @Nullable String header(String name) {
        return exchange.getRequest().getHeaders().getFirst(name);
    }

    @Override
    public Map<String, String[]> parameters() {
        Map<String, String[]> parameters = new LinkedHashMap<>();
        exchange.getRequest()
                .getQueryParams()
                .forEach((name, values) -> parameters.put(
                        name, values.stream().filter(Objects::nonNull).toArray(String[]::new)));
        return parameters;
    }

    @Override
    public Locale locale() {
        return Objects.requireNonNullElseGet(exchange.getLocaleContext().getLocale(), Locale::getDefault);
    }

    @Override
    public @Nullable Object attribute(String name) {
        return exchange.getAttribute(name);
    }

    @Override
    public void setAttribute(String name, @Nullable Object value) {
        exchange.getAttributes().compute(name, (key, old) -> value);
    }

    @Override
    public Observation.@Nullable Context observationContext() {
        return ServerRequestObservationContext.findCurrent(exchange.getAttributes())
                .orElse(null);
    }
}
