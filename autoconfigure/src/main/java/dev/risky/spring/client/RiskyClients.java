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
 * Makes HTTP calls that return Results. The calls go through the application's own {@link RestClient}, with its
 * converters, interceptors and observations. Inject this bean where you build a client. The interfaces in Boot 4's HTTP
 * service groups return Results without it.
 *
 * <p>The value may be a {@code ResponseEntity<T>} or the {@code HttpHeaders}. An empty body fits those, {@code Void},
 * {@code Optional<T>}, {@code String} and {@code byte[]}, and cannot be read as any other type. The request's body is
 * held in memory. Advice on the interface, such as a cache or a retry, runs outside the conversion and sees the Err.
 *
 * <p>The HTTP status counts, never the body's. A variant is read by the client's own Jackson converter. Unknown members
 * are ignored, but one of the wrong type or a missing primitive leaves the response an exception. A component that can
 * hold the {@code RestClientResponseException} gets it. A default status handler of the client runs first. A {@code
 * Failure} keeps no members, and the detail of a 5xx only as a note for the log.
 *
 * <p>An error body is read in the charset that its {@code Content-Type} names, or else as Unicode. A response whose
 * {@code Content-Type} Spring refuses cannot be read, whatever its status. With the JDK's {@code HttpClient}, neither
 * can one whose body times out. With {@code HttpURLConnection}, only the read time-out ends a body that stalls. Apache
 * HttpClient reads a compressed body to its end, and so does a client that buffers responses.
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

    /** Creates a client for an {@code @HttpExchange} interface whose methods may return a Result. */
    public <S> S create(Class<S> serviceType, RestClient client) {
        return create(serviceType, client, factory -> {});
    }

    /** Works as {@link #create(Class, RestClient)}, and lets you add argument resolvers or other settings. */
    public <S> S create(Class<S> serviceType, RestClient client, Consumer<HttpServiceProxyFactory.Builder> customizer) {
        return services.create(
                serviceType, adapt(RestClientAdapter.create(client), client.mutate(), serviceType), true, customizer);
    }

    /** Sends one request, and returns its Result. */
    public <T extends @Nullable Object, E> Result<T, E> retrieve(
            RestClient.RequestHeadersSpec<?> request, Class<T> valueType, Class<E> errorType) {
        return retrieve(request, ParameterizedTypeReference.<T>forType(valueType), errorType);
    }

    /** Sends one request whose value has a generic type or is a {@code ResponseEntity}, and returns its Result. */
    @SuppressWarnings("unchecked") // The value is read as a T, and the rules give only an E.
    public <T extends @Nullable Object, E> Result<T, E> retrieve(
            RestClient.RequestHeadersSpec<?> request, ParameterizedTypeReference<T> valueType, Class<E> errorType) {
        BlockingExchanges exchanges = new BlockingExchanges(decoder, bodies, ClientConverters.of(request));
        ResultBody body = new ResultBody(ResolvableType.forType(valueType), ResolvableType.forClass(errorType));
        return (Result<T, E>) services.plans().run(RETRIEVE, errorType, () -> exchanges.retrieve(request, body));
    }

    /**
     * Adapts an HTTP interface's adapter. Result methods use a copy of the client, so the other methods are unchanged.
     */
    HttpExchangeAdapter adapt(HttpExchangeAdapter plain, RestClient.Builder copy, @Nullable Class<?> serviceType) {
        BlockingExchanges exchanges = new BlockingExchanges(decoder, bodies, ClientConverters.of(copy.build()));
        return new ResultExchangeMethodInterceptor("exchangeForBody", serviceType, exchanges.senderFor(copy))
                .wrap(plain, HttpExchangeAdapter.class);
    }
}
