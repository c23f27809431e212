package dev.risky.spring.client;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.compat.ForeignMember;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.ResolvableType;
import org.springframework.core.io.InputStreamResource;
import org.springframework.http.ResponseEntity;
import org.springframework.util.ClassUtils;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.support.RestClientAdapter;
import org.springframework.web.service.invoker.HttpExchangeAdapter;
import org.springframework.web.service.invoker.HttpServiceProxyFactory;

/**
 * Gives Results for HTTP calls, through a {@link RestClient} of the application's, with its converters, interceptors and
 * observations. It is a bean. The interfaces in Boot 4's HTTP service groups need no call to it.
 */
public final class RiskyClients {
    private static final Method RETRIEVE = ClassUtils.getMethod(
            RiskyClients.class, "retrieve", RestClient.RequestHeadersSpec.class, Class.class, Class.class);

    private final BlockingExchanges exchanges;
    private final ErrorBodies bodies;
    private final HttpServiceAdvising services;

    RiskyClients(BlockingExchanges exchanges, ErrorBodies bodies, HttpServiceAdvising services) {

        ForeignMember.REST_CLIENT_CONVERTERS.require();
        ForeignMember.REST_CLIENT_OF_REQUEST.require();
        this.exchanges = exchanges;
        this.bodies = bodies;
        this.services = services;
    }

    /** A client for an {@code @HttpExchange} interface whose methods may return a Result. */
    public <S> S create(Class<S> serviceType, RestClient client) {
        return create(serviceType, client, factory -> {});
    }

    /** As {@link #create(Class, RestClient)}, with argument resolvers or other settings of your own. */
    public <S> S create(Class<S> serviceType, RestClient client, Consumer<HttpServiceProxyFactory.Builder> customizer) {
        return services.create(
                serviceType, adapt(RestClientAdapter.create(client), client.mutate(), serviceType), true, customizer);
    }

    /** Sends one request, and gives its Result. */
    public <T extends @Nullable Object, E> Result<T, E> retrieve(
            RestClient.RequestHeadersSpec<?> request, Class<T> valueType, Class<E> errorType) {
        return retrieve(request, ParameterizedTypeReference.<T>forType(valueType), errorType);
    }

    /** As {@link #retrieve(RestClient.RequestHeadersSpec, Class, Class)}, for a generic value or a {@code ResponseEntity}. */
    @SuppressWarnings("unchecked") // The value is read as a T, and the rules give only an E.
    public <T extends @Nullable Object, E> Result<T, E> retrieve(
            RestClient.RequestHeadersSpec<?> request, ParameterizedTypeReference<T> valueType, Class<E> errorType) {
        ClientConverters converters = ClientConverters.of(request);
        BlockingExchanges.Request send = body -> exchange(request, body, new ErrorResponses(bodies, converters));
        return (Result<T, E>) services.plans()
                .run(
                        RETRIEVE,
                        errorType,
                        () -> exchanges.run(
                                send,
                                converters,
                                ResolvableType.forType(valueType),
                                ResolvableType.forClass(errorType)));
    }

    /** Spring's {@code retrieve()} would close the response, even where the value is a stream that is still to be read. */
    private static ResponseEntity<?> exchange(
            RestClient.RequestHeadersSpec<?> request, ParameterizedTypeReference<?> body, ErrorResponses answers) {
        return requireNonNull(request.exchange(
                (sent, response) -> {
                    Object value = null;
                    try {
                        if (ErrorResponses.isOne(response.getStatusCode())) {
                            answers.take(sent, response);
                        } else if (!BlockingExchanges.isVoid(body)) {
                            value = response.bodyTo(body);
                        }
                        return ResponseEntity.status(response.getStatusCode())
                                .headers(response.getHeaders())
                                .body(value);
                    } finally {
                        // A stream is the caller's to close.
                        if (!(value instanceof InputStream || value instanceof InputStreamResource)) {
                            response.close();
                        }
                    }
                },
                false));
    }

    /** Results get a copy of the client, so that nothing changes for the other methods. */
    HttpExchangeAdapter adapt(HttpExchangeAdapter plain, RestClient.Builder copy, @Nullable Class<?> serviceType) {
        ErrorResponses answers = new ErrorResponses(bodies, ClientConverters.of(copy.build()));
        RestClientAdapter forResults = RestClientAdapter.create(
                copy.requestInterceptors(interceptors -> interceptors.add(0, answers::intercept))
                        .defaultStatusHandler(ErrorResponses::isOne, (request, response) -> {
                            throw ErrorResponses.inHand();
                        })
                        .build());
        return ResultExchangeMethodInterceptor.wrap(
                plain, HttpExchangeAdapter.class, "exchangeForBody", serviceType, (values, valueType, errorType) -> {
                    BlockingExchanges.Request send = body -> BlockingExchanges.isVoid(body)
                            ? forResults.exchangeForBodilessEntity(values)
                            : forResults.exchangeForEntity(values, body);
                    return exchanges.run(send, answers.converters(), valueType, errorType);
                });
    }
}
