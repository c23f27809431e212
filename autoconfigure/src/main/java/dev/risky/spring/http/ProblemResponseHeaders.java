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

/**
 * Decides which headers an error response has. It keeps the headers that were set earlier, except those that describe
 * the successful body, which will not be sent.
 */
@Internal
public abstract class ProblemResponseHeaders {

    private static final Set<String> SUCCESS_HEADERS = names(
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

    /** These headers can have several independent values, so a later value is added to the earlier ones. */
    private static final Set<String> ADDITIVE = names(HttpHeaders.LINK, HttpHeaders.SET_COOKIE, HttpHeaders.VARY);

    protected abstract Collection<String> values(String name);

    protected abstract void set(String name, List<String> values);

    protected abstract void drop(Predicate<String> names);

    /** Copies the headers of an entity around an Err, as if the handler had set them on the response. */
    public void keep(HttpHeaders headers) {
        headers.forEach((name, values) -> {
            if (!SUCCESS_HEADERS.contains(name)) {
                put(name, values);
            }
        });
    }

    /** Replaces the headers of the success with those that the error's page needs. */
    public void prepareForPage(ErrorReport report, HttpHeaders ofException) {
        clear(report.status());
        add(ofException, new HttpHeaders(CollectionUtils.toMultiValueMap(report.headers())));
    }

    /**
     * Sets the exception's headers, and then the error's. An error's header does not replace an existing one, because
     * Spring Security's challenge says more than Risky's.
     */
    public void add(HttpHeaders ofException, HttpHeaders headers) {
        put(ofException);
        // Most problems have only a content type, and Spring 7's HttpHeaders.forEach copies all the names.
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

    /** Sets these headers over the existing ones. */
    public void put(HttpHeaders headers) {
        headers.forEach(this::put);
    }

    /**
     * Removes the headers that describe the success. A 416 keeps its range, and Spring Security's {@code Expires: 0}
     * stays.
     */
    public void clear(int status) {
        drop(name -> SUCCESS_HEADERS.contains(name)
                && !(status == 416 && name.equalsIgnoreCase(HttpHeaders.CONTENT_RANGE))
                && !(name.equalsIgnoreCase(HttpHeaders.EXPIRES) && values(name).contains("0")));
        Collection<String> caching = values(HttpHeaders.CACHE_CONTROL);
        if (!caching.isEmpty() && !caching.iterator().next().contains("no-store")) {
            set(HttpHeaders.CACHE_CONTROL, List.of("no-store"));
        }
    }

    /** Returns the values of a header that is set twice. The later values win, unless the header is additive. */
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
