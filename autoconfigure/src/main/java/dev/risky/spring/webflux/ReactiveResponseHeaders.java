package dev.risky.spring.webflux;

import dev.risky.spring.http.ProblemResponseHeaders;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpResponse;

/** Edits the headers of a reactive response, using only the methods that {@link HttpHeaders} has on both Boot lines. */
final class ReactiveResponseHeaders extends ProblemResponseHeaders {
    private final HttpHeaders headers;

    ReactiveResponseHeaders(ServerHttpResponse response) {
        this.headers = response.getHeaders();
    }

    @Override
    protected Collection<String> values(String name) {
        List<String> found = new ArrayList<>(0);
        if (headers.getFirst(name) != null) {
            headers.forEach((other, values) -> found.addAll(other.equalsIgnoreCase(name) ? values : List.of()));
        }
        return found;
    }

    @Override
    protected void set(String name, List<String> values) {
        headers.put(name, new ArrayList<>(values));
    }

    @Override
    protected void drop(Predicate<String> names) {
        // Netty starts each response with Transfer-Encoding, so a response with no other header has nothing to drop.
        if (headers.size() == (headers.getFirst(HttpHeaders.TRANSFER_ENCODING) == null ? 0 : 1)) {
            return;
        }
        Map<String, List<String>> kept = new LinkedHashMap<>();
        headers.forEach((name, values) -> kept.put(name, List.copyOf(values)));
        if (kept.keySet().removeIf(names)) {
            headers.clear();
            kept.forEach(this::set);
        }
    }
}
