package dev.risky.spring.http;

import dev.risky.spring.Internal;
import dev.risky.spring.report.ErrorReport;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.springframework.http.HttpHeaders;
import org.springframework.util.CollectionUtils;
import org.springframework.util.LinkedCaseInsensitiveMap;

/** Which headers a problem has: all that were set before it, except those about a body that is not going to be sent. */
@Internal
public abstract class ProblemResponseHeaders {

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

    protected abstract Collection<String> values(String name);

    protected abstract void set(String name, List<String> values);

    protected abstract void drop(Predicate<String> names);

    /** The headers of an entity around an Err, as if the handler had set them on the response. */
    public void keep(HttpHeaders headers) {
        headers.forEach((name, values) -> {
            if (!ABOUT_THE_SUCCESS.contains(name)) {
                put(name, values);
            }
        });
    }

    /** Replaces the headers of the success with those that the error's page needs. */
    public void prepareForPage(ErrorReport report, HttpHeaders ofException) {
        clear(report.status());
        add(ofException, new HttpHeaders(CollectionUtils.toMultiValueMap(report.headers())));
    }

    /** The error's own headers. */
    public void add(HttpHeaders ofException, HttpHeaders headers) {
        put(ofException);
        // Most problems have only a type, and Spring 7 copies the names to walk them.
        String type = headers.getFirst(HttpHeaders.CONTENT_TYPE);
        if (type != null && headers.size() == 1) {
            set(HttpHeaders.CONTENT_TYPE, List.of(type));
            return;
        }
        headers.forEach((name, values) -> {
            if (name.equals(HttpHeaders.CONTENT_TYPE)) {
                set(name, values);
            } else if (ADDITIVE.contains(name)
                    || name.equalsIgnoreCase(HttpHeaders.CACHE_CONTROL)
                    || values(name).isEmpty()) {
                put(name, values);
            }
        });
    }

    /** The headers of an exception, which come after the handler's as they do in Spring. */
    public void put(HttpHeaders headers) {
        headers.forEach(this::put);
    }

    /** Takes back what was said of the success. A 416 keeps its range, and Spring Security's {@code Expires: 0} stays. */
    public void clear(int status) {
        drop(name -> ABOUT_THE_SUCCESS.contains(name)
                && !(status == 416 && name.equalsIgnoreCase(HttpHeaders.CONTENT_RANGE))
                && !(name.equalsIgnoreCase(HttpHeaders.EXPIRES) && values(name).contains("0")));
        Collection<String> caching = values(HttpHeaders.CACHE_CONTROL);
        if (!caching.isEmpty() && !caching.iterator().next().contains("no-store")) {
            set(HttpHeaders.CACHE_CONTROL, List.of("no-store"));
        }
    }

    /** The values of a header that is given twice. */
    static List<String> joined(String name, Collection<String> earlier, List<String> later) {
        return later.size() == 1 && earlier.isEmpty()
                ? later
                : Stream.concat(ADDITIVE.contains(name) ? earlier.stream() : Stream.empty(), later.stream())
                        .distinct()
                        .toList();
    }

    protected void put(String name, List<String> values) {
        set(name, joined(name, values(name), values));
    }

    private static Set<String> names(String... names) {
        Set<String> set = Collections.newSetFromMap(new LinkedCaseInsensitiveMap<>(Locale.ROOT));
        Collections.addAll(set, names);
        return set;
    }
}
