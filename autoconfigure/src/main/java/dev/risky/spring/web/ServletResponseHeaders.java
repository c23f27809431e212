package dev.risky.spring.web;

import dev.risky.spring.http.ProblemResponseHeaders;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import org.springframework.http.HttpHeaders;
import org.springframework.util.LinkedCaseInsensitiveMap;

/** Edits the headers of a servlet response. */
final class ServletResponseHeaders extends ProblemResponseHeaders {
    private final HttpServletResponse response;

    ServletResponseHeaders(HttpServletResponse response) {
        this.response = response;
    }

    @Override
    protected Collection<String> values(String name) {
        return response.getHeaders(name);
    }

    @Override
    protected void set(String name, List<String> values) {
        if (!values.isEmpty()) {
            response.setHeader(name, values.get(0));
            values.subList(1, values.size()).forEach(value -> response.addHeader(name, value));
        }
    }

    @Override
    protected void drop(Predicate<String> names) {
        response.resetBuffer();
        // Tomcat holds the type, the length and the locale apart from the other headers.
        if (response.getContentType() != null
                || response.containsHeader(HttpHeaders.CONTENT_LENGTH)
                || !Locale.getDefault().equals(response.getLocale())
                || response.getHeaderNames().stream().anyMatch(names)) {
            reset(names);
        }
    }

    /**
     * Resets the response and restores the other headers. Only {@code reset} can remove a header or a charset, or
     * release the writer. Jetty keeps some headers through a reset.
     */
    void reset(Predicate<String> isDropped) {
        Map<String, List<String>> kept = new LinkedCaseInsensitiveMap<>();
        response.getHeaderNames().forEach(name -> kept.put(name, List.copyOf(response.getHeaders(name))));
        kept.keySet().removeIf(isDropped);
        response.reset();
        kept.forEach(this::put);
    }
}
