package dev.risky.spring.http;

import dev.risky.spring.Internal;
import io.micrometer.observation.Observation;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.util.UriUtils;

/** Gives the same view of a request on Spring MVC and on WebFlux. */
@Internal
public interface Exchange {
    String method();

    /** Returns the path as the client sent it, still encoded. */
    String sentPath();

    String contextPath();

    /** Returns the template of the route that matched. */
    @Nullable
    String route();

    @Nullable
    HandlerMethod handler();

    @Nullable
    String header(String name);

    Map<String, String[]> parameters();

    Locale locale();

    @Nullable
    Object attribute(String name);

    /** Sets a request attribute, or removes it if the value is null. */
    void setAttribute(String name, @Nullable Object value);

    /** Returns the context of the observation that records {@code http.server.requests} and the request's span. */
    Observation.@Nullable Context observationContext();

    /**
     * Returns the path without its parameters, such as a session id. {@code PathContainer.parsePath} cannot be used,
     * because it throws on a malformed escape, and such a request needs a problem too.
     */
    default URI path() {
        String sent = sentPath();
        String path = sent.startsWith("//") || sent.indexOf(';') >= 0 ? sent.replaceAll("^/+(?=/)|;[^/]*", "") : sent;
        try {
            return new URI(path);
        } catch (URISyntaxException notEncoded) {
            return URI.create(UriUtils.encodePath(path, StandardCharsets.UTF_8));
        }
    }

    default boolean asksForHtml() {
        try {
            return MediaType.parseMediaTypes(header(HttpHeaders.ACCEPT)).stream()
                    .anyMatch(type -> MediaType.TEXT_HTML.equalsTypeAndSubtype(type) && type.getQualityValue() > 0);
        } catch (InvalidMediaTypeException malformed) {
            return false;
        }
    }
}
