package dev.risky.spring.client;

import dev.risky.Result;
import dev.risky.spring.compat.ForeignMember;
import java.lang.reflect.Method;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.ResolvableType;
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

    private final ProblemDecoder decoder;
    private final ErrorBodies bodies;
    private final HttpServiceAdvising services;

    RiskyClients(ProblemDecoder decoder, ErrorBodies bodies, HttpServiceAdvising services) {
        ForeignMember.REST_CLIENT_CONVERTERS.require();
        ForeignMember.REST_CLIENT_OF_REQUEST.require();
        this.decoder = decoder;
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
        BlockingExchanges exchanges = new BlockingExchanges(decoder, bodies, ClientConverters.of(request));
        ResultBody body = new ResultBody(ResolvableType.forType(valueType), ResolvableType.forClass(errorType));
        return (Result<T, E>) services.plans().run(RETRIEVE, errorType, () -> exchanges.retrieve(request, body));
    }

    /** Results get a copy of the client, so that nothing changes for the other methods. */
    HttpExchangeAdapter adapt(HttpExchangeAdapter plain, RestClient.Builder copy, @Nullable Class<?> serviceType) {
        BlockingExchanges exchanges = new BlockingExchanges(decoder, bodies, ClientConverters.of(copy.build()));
        return new ResultExchangeMethodInterceptor("exchangeForBody", serviceType, exchanges.through(copy))
                .wrap(plain, HttpExchangeAdapter.class);
    }
}
