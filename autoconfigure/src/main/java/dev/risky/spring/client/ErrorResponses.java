package dev.risky.spring.client;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpRequest;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.client.ClientHttpRequestExecution;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.web.client.HttpClientErrorException;
import org.springframework.web.client.HttpServerErrorException;
import org.springframework.web.client.RestClientResponseException;

/**
 * Turns one client's answers that are no 2xx into the exception that Spring has for them. It remembers the answer of the
 * request in hand, since an interceptor may throw the same exception for a request of its own.
 */
final class ErrorResponses {

    private static final ThreadLocal<@Nullable RestClientResponseException> IN_HAND = new ThreadLocal<>();

    private final ErrorBodies bodies;
    private final ClientConverters converters;

    ErrorResponses(ErrorBodies bodies, ClientConverters converters) {
        this.bodies = bodies;
        this.converters = converters;
    }

    static boolean isOne(HttpStatusCode status) {
        return !status.is2xxSuccessful();
    }

    /** Gives the answer in hand, and puts another in its place. */
    static @Nullable RestClientResponseException swap(@Nullable RestClientResponseException next) {
        RestClientResponseException answer = IN_HAND.get();
        IN_HAND.set(next);
        return answer;
    }

    static RestClientResponseException inHand() {
        return requireNonNull(IN_HAND.get());
    }

    ClientConverters converters() {
        return converters;
    }

    /** Goes outside the application's interceptors, and so sees the answer that they settle on, before any status handler. */
    ClientHttpResponse intercept(HttpRequest request, byte[] body, ClientHttpRequestExecution rest) throws IOException {
        ClientHttpResponse response = rest.execute(request, body);
        if (!isOne(response.getStatusCode())) {
            return response;
        }
        try (response) {
            return take(request, response);
        }
    }

    ClientHttpResponse take(HttpRequest request, ClientHttpResponse response) throws IOException {
        // Neither the query nor the body: both may hold secrets, and this message is logged.
        String message = response.getStatusCode().value() + " from " + request.getMethod() + " "
                + request.getURI().getHost() + request.getURI().getRawPath();
        byte[] body = bodies.read(response);
        BufferedClientHttpResponse read = new BufferedClientHttpResponse(response, body);
        RestClientResponseException answer = exception(message, read.getStatusCode(), read.getHeaders(), body);
        answer.setBodyConvertFunction(type -> converters.read(read, type));
        IN_HAND.set(answer);
        return read;
    }

    private static RestClientResponseException exception(
            String message, HttpStatusCode status, HttpHeaders headers, byte[] body) {
        Charset charset = ClientErrorResponse.charset(headers);
        if (status.is4xxClientError()) {
            return HttpClientErrorException.create(message, status, "", headers, body, charset);
        }
        return status.is5xxServerError()
                ? HttpServerErrorException.create(message, status, "", headers, body, charset)
                : new RestClientResponseException(message, status, "", headers, body, charset);
    }
}
