package dev.risky.spring.client;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.client.support.WebClientAdapter;
import org.springframework.web.service.invoker.HttpExchangeAdapter;
import org.springframework.web.service.invoker.HttpServiceProxyFactory;
import org.springframework.web.service.invoker.ReactorHttpExchangeAdapter;

/**
 * Makes HTTP calls that return Results. The calls go through the application's own {@link WebClient}, with its codecs,
 * filters and observations. Inject this bean where you build a client. The interfaces in Boot 4's HTTP service groups
 * return Results without it.
 */
public final class RiskyWebClients {
    private final ProblemDecoder decoder;
    private final ClientProperties limits;
    private final HttpServiceAdvising services;

    RiskyWebClients(ProblemDecoder decoder, ClientProperties limits, HttpServiceAdvising services) {
        this.decoder = decoder;
        this.limits = limits;
        this.services = services;
    }

    /**
     * Creates a client for an {@code @HttpExchange} interface whose methods may return a {@code Mono} of a Result, or
     * may be Kotlin suspending functions that return a Result.
     */
    public <S> S create(Class<S> serviceType, WebClient client) {
        return create(serviceType, client, factory -> {});
    }

    /** Works as {@link #create(Class, WebClient)}, and lets you add argument resolvers or other settings. */
    public <S> S create(Class<S> serviceType, WebClient client, Consumer<HttpServiceProxyFactory.Builder> customizer) {
        return services.create(
                serviceType, adapt(WebClientAdapter.create(client), client.mutate(), serviceType), false, customizer);
    }

    /**
     * Adapts an HTTP interface's adapter. Result methods use a copy of the client, so the other methods are unchanged.
     */
    HttpExchangeAdapter adapt(HttpExchangeAdapter plain, WebClient.Builder builder, @Nullable Class<?> serviceType) {
        ReactiveExchanges exchanges = new ReactiveExchanges(builder.clone(), decoder, limits);
        return new ResultExchangeMethodInterceptor("exchangeForBodyMono", serviceType, exchanges::run)
                .wrap(plain, ReactorHttpExchangeAdapter.class);
    }
}
