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

/** One request, as either web stack shows it. */
@Internal
public interface Exchange {
    String method();

    /** As the client sent it, and still encoded. */
    String sentPath();

    String contextPath();

    /** The template of the route that matched. */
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

    /** Null removes it. */
    void setAttribute(String name, @Nullable Object value);

    /** The context of the observation behind {@code http.server.requests} and the request's span. */
    Observation.@Nullable Context observationContext();

    /**
     * The path without its parameters, such as a session id. {@code PathContainer.parsePath} cannot serve here: it throws on a
     * malformed escape, and such a request needs a problem too.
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
