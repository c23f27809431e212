package dev.risky.spring.web;

import jakarta.servlet.http.HttpServletResponse;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.springframework.http.HttpHeaders;
import org.springframework.util.LinkedCaseInsensitiveMap;

/** Which headers a problem has: all that were set before it, except those about a body that is not going to be sent. */
final class ProblemHead {

    private static final Set<String> ABOUT_THE_SUCCESS = names(
            HttpHeaders.ACCEPT_RANGES,
            HttpHeaders.AGE,
            HttpHeaders.CONTENT_DISPOSITION,
            HttpHeaders.CONTENT_ENCODING,
            HttpHeaders.CONTENT_LANGUAGE,
            HttpHeaders.CONTENT_LENGTH,
            HttpHeaders.CONTENT_LOCATION,
            HttpHeaders.CONTENT_RANGE,
            HttpHeaders.CONTENT_TYPE,
            HttpHeaders.ETAG,
            HttpHeaders.EXPIRES,
            HttpHeaders.LAST_MODIFIED,
            HttpHeaders.LOCATION,
            "CDN-Cache-Control",
            "Content-Digest",
            "Content-MD5",
            "Digest",
            "Repr-Digest",
            "Surrogate-Control");

    /** Each value of these stands by itself. */
    private static final Set<String> ADDITIVE = names(HttpHeaders.LINK, HttpHeaders.SET_COOKIE, HttpHeaders.VARY);

    private ProblemHead() {}

    /** The headers of an entity around an Err, as if the handler had set them on the response. */
    static void keep(HttpHeaders headers, HttpServletResponse response) {
        headers.forEach((name, values) -> {
            if (!ABOUT_THE_SUCCESS.contains(name)) {
                put(name, values, response);
            }
        });
    }

    /** The error's own headers. One that is there already wins: Spring Security's challenge says more than ours. */
    static void add(HttpHeaders headers, HttpServletResponse response) {
        headers.forEach((name, values) -> {
            if (ADDITIVE.contains(name)
                    || name.equalsIgnoreCase(HttpHeaders.CACHE_CONTROL)
                    || !response.containsHeader(name)) {
                put(name, values, response);
            }
        });
    }

    /** The headers of an exception, which come after the handler's as they do in Spring. */
    static void put(HttpHeaders headers, HttpServletResponse response) {
        headers.forEach((name, values) -> put(name, values, response));
    }

    /** Takes back what was said of the success. Only a 416 speaks of the range that it lacks. */
    static void clear(int status, HttpServletResponse response) {
        response.resetBuffer();
        Predicate<String> isDropped = name -> ABOUT_THE_SUCCESS.contains(name)
                && !(status == 416 && name.equalsIgnoreCase(HttpHeaders.CONTENT_RANGE));
        // Tomcat holds the type, the length and the locale apart from the other headers.
        if (response.getContentType() != null
                || response.containsHeader(HttpHeaders.CONTENT_LENGTH)
                || !Locale.getDefault().equals(response.getLocale())
                || response.getHeaderNames().stream().anyMatch(isDropped)) {
            reset(isDropped, response);
        }
        String caching = response.getHeader(HttpHeaders.CACHE_CONTROL);
        if (caching != null && !caching.contains("no-store")) {
            response.setHeader(HttpHeaders.CACHE_CONTROL, "no-store");
        }
    }

    /** Only this removes a header or a charset, or takes the writer back. Jetty keeps some headers through it. */
    static void reset(Predicate<String> isDropped, HttpServletResponse response) {
        Map<String, List<String>> kept = new LinkedCaseInsensitiveMap<>();
        response.getHeaderNames().forEach(name -> kept.put(name, List.copyOf(response.getHeaders(name))));
        kept.keySet().removeIf(isDropped);
        response.reset();
        kept.forEach((name, values) -> put(name, values, response));
    }

    /** The values of a header that is given twice. */
    static List<String> joined(String name, Collection<String> earlier, List<String> later) {
        return Stream.concat(ADDITIVE.contains(name) ? earlier.stream() : Stream.empty(), later.stream())
                .distinct()
                .toList();
    }

    private static void put(String name, List<String> values, HttpServletResponse response) {
        List<String> all = joined(name, response.getHeaders(name), values);
        all.stream().limit(1).forEach(value -> response.setHeader(name, value));
        all.stream().skip(1).forEach(value -> response.addHeader(name, value));
    }

    private static Set<String> names(String... names) {
        Set<String> set = Collections.newSetFromMap(new LinkedCaseInsensitiveMap<>(Locale.ROOT));
        Collections.addAll(set, names);
        return set;
    }
}
