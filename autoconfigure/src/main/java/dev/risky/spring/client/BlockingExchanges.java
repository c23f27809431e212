package dev.risky.spring.client;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Type;
import java.nio.charset.Charset;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.io.InputStreamResource;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpRequest;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.ResponseEntity;
import org.springframework.http.client.ClientHttpRequestExecution;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.web.client.HttpClientErrorException;
import org.springframework.web.client.HttpServerErrorException;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestClient.RequestHeadersSpec.ConvertibleClientHttpResponse;
import org.springframework.web.client.RestClientException;
import org.springframework.web.client.RestClientResponseException;
import org.springframework.web.client.UnknownContentTypeException;
import org.springframework.web.client.support.RestClientAdapter;
import org.springframework.web.service.invoker.HttpRequestValues;

/**
 * Makes a Result of each request through one RestClient. A failure that is none of the declared errors is thrown, for
 * the conversion rules to handle.
 */
record BlockingExchanges(ProblemDecoder decoder, ErrorBodies bodies, ClientConverters converters) {

    /**
     * Holds the error response to the current request. A caught exception cannot stand in for it, because an
     * interceptor may throw the same kind of exception for a request of its own.
     */
    private static final ThreadLocal<@Nullable ClientErrorResponse> CURRENT_ERROR = new ThreadLocal<>();

    /**
     * Builds a client that records error responses, and returns the function that sends an HTTP interface's requests.
     */
    BiFunction<HttpRequestValues, ResultBody, Object> senderFor(RestClient.Builder copy) {
        RestClientAdapter adapter =
                RestClientAdapter.create(copy.requestInterceptors(interceptors -> interceptors.add(0, this::intercept))
                        .defaultStatusHandler(ClientErrorResponse::isError, (request, response) -> {
                            throw requireNonNull(CURRENT_ERROR.get()).exception();
                        })
                        .build());
        return (values, body) -> run(
                body,
                type -> type == Void.class
                        ? adapter.exchangeForBodilessEntity(values)
                        : adapter.exchangeForEntity(values, ParameterizedTypeReference.forType(type)));
    }

    /**
     * Sends one request. Spring's {@code retrieve()} would close the response even if the value is an unread stream.
     */
    Result<?, ?> retrieve(RestClient.RequestHeadersSpec<?> request, ResultBody body) {
        return run(body, type -> request.exchange((sent, response) -> read(sent, response, type), false));
    }

    private ResponseEntity<?> read(HttpRequest request, ConvertibleClientHttpResponse response, Type type)
            throws IOException {
        Object value = null;
        try {
            if (ClientErrorResponse.isError(response.getStatusCode())) {
                recordError(request, response);
            } else if (type != Void.class) {
                value = response.bodyTo(ParameterizedTypeReference.forType(type));
            }
            return ResponseEntity.status(response.getStatusCode())
                    .headers(response.getHeaders())
                    .body(value);
        } finally {
            // The caller closes a stream.
            if (!(value instanceof InputStream || value instanceof InputStreamResource)) {
                response.close();
            }
        }
    }

    private Result<?, ?> run(ResultBody body, Function<Type, @Nullable ResponseEntity<?>> send) {
        ClientErrorResponse outer = CURRENT_ERROR.get();
        CURRENT_ERROR.set(null);
        ResponseEntity<?> entity = null;
        RuntimeException thrown = null;
        ClientErrorResponse error;
        try {
            entity = send.apply(body.type());
        } catch (InvalidMediaTypeException invalid) {
            thrown = new RestClientException(ResultBody.INVALID_CONTENT_TYPE, invalid);
        } catch (RuntimeException failure) {
            thrown = failure;
        } finally {
            error = CURRENT_ERROR.get();
            CURRENT_ERROR.set(outer);
        }
        if (error != null && (thrown == null || isCausedBy(thrown, error))) {
            RuntimeException undecoded = thrown instanceof RestClientResponseException ? thrown : error.exception();
            return decoder.decode(error, body.errorType()).orElseThrow(() -> undecoded);
        }
        if (thrown != null) {
            throw thrown;
        }
        return body.toOk(requireNonNull(entity), RestClientException::new);
    }

    /**
     * Returns whether the exception only reports the error response, and is not one that the application's status
     * handler chose. If that handler throws nothing, Spring tries to read the error's body as the value, which may
     * fail.
     */
    private static boolean isCausedBy(RuntimeException thrown, ClientErrorResponse error) {
        if (thrown instanceof RestClientResponseException response) {
            return response.getStatusCode().value() == error.status();
        }
        Throwable cause = thrown.getClass() == RestClientException.class ? thrown.getCause() : null;
        return thrown instanceof UnknownContentTypeException
                || cause instanceof HttpMessageNotReadableException
                || cause instanceof IOException;
    }

    /** Runs outside the application's interceptors, so it sees their final response before any status handler does. */
    private ClientHttpResponse intercept(HttpRequest request, byte[] body, ClientHttpRequestExecution next)
            throws IOException {
        ClientHttpResponse response = next.execute(request, body);
        if (!ClientErrorResponse.isError(response.getStatusCode())) {
            return response;
        }
        try (response) {
            return recordError(request, response);
        }
    }

    /** Reads and records an error response, and returns a copy whose body can be read again. */
    private ClientHttpResponse recordError(HttpRequest request, ClientHttpResponse response) throws IOException {
        HttpStatusCode status = response.getStatusCode();
        // This message is logged, so it leaves out the query and the body, which may hold secrets.
        String message = status.value() + " from " + request.getMethod() + " "
                + request.getURI().getHost() + request.getURI().getRawPath();
        byte[] body = bodies.read(response);
        ClientHttpResponse copy = new BufferedClientHttpResponse(response, body);
        RestClientResponseException exception = exception(message, status, copy.getHeaders(), body);
        exception.setBodyConvertFunction(type -> converters.read(copy, type));
        CURRENT_ERROR.set(new ClientErrorResponse(
                status.value(), copy.getHeaders(), () -> body, exception, converters.forJson()));
        return copy;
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
