package dev.risky.spring.web;

import dev.risky.spring.http.Exchange;
import io.micrometer.observation.Observation;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.web.filter.ServerHttpObservationFilter;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.support.RequestContextUtils;

/** Reads a request in ways that work in a handler, a filter and an error dispatch alike. */
record ServletExchange(HttpServletRequest request) implements Exchange {
    @Override
    public String method() {
        return request.getMethod();
    }

    @Override
    public String sentPath() {
        return attribute(RequestDispatcher.ERROR_REQUEST_URI) instanceof String original
                ? original
                : request.getRequestURI();
    }

    @Override
    public String contextPath() {
        return request.getContextPath();
    }

    @Override
    public @Nullable String route() {
        return attribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE) instanceof String route ? route : null;
    }

    @Override
    public @Nullable HandlerMethod handler() {
        return attribute(HandlerMapping.BEST_MATCHING_HANDLER_ATTRIBUTE) instanceof HandlerMethod handler
                ? handler
                : null;
    }

    @Override
    public @Nullable String header(String name) {
        return request.getHeader(name);
    }

    @Override
    public Map<String, String[]> parameters() {
        return request.getParameterMap();
    }

    @Override
    public Locale locale() {
        return RequestContextUtils.getLocale(request);
    }

    @Override
    public @Nullable Object attribute(String name) {
        return request.getAttribute(name);
    }

    @Override
    public void setAttribute(String name, @Nullable Object value) {
        request.setAttribute(name, value);
    }

    @Override
    public Observation.@Nullable Context observationContext() {
        return ServerHttpObservationFilter.findObservationContext(request).orElse(null);
    }
}
