package dev.risky.spring.client.feign;

import feign.MethodMetadata;
import feign.Request;
import feign.RequestTemplate;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** Reads Feign's requests and responses. */
final class FeignMessages {

    private FeignMessages() {}

    /** Returns the client's method that has sent the request. A request that was built by hand has none. */
    static Optional<Method> senderOf(@Nullable Request request) {
        return Optional.ofNullable(request)
                .map(Request::requestTemplate)
                .map(RequestTemplate::methodMetadata)
                .map(MethodMetadata::method);
    }

    /** Feign gives -1 as the status of a request that got no answer. */
    static boolean isErrorStatus(int status) {
        return status >= 300;
    }

    static HttpHeaders toHttpHeaders(Map<String, Collection<String>> headers) {
        HttpHeaders copy = new HttpHeaders();
        headers.forEach((name, values) -> values.forEach(value -> copy.add(name, value)));
        return copy;
    }
}
