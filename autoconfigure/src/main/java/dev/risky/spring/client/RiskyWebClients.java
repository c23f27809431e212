package dev.risky.spring.client;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.client.support.WebClientAdapter;
import org.springframework.web.service.invoker.HttpExchangeAdapter;
import org.springframework.web.service.invoker.HttpServiceProxyFactory;
import org.springframework.web.service.invoker.ReactorHttpExchangeAdapter;

/**
 * Gives Results for HTTP calls, through a {@link WebClient} of the application's, with its codecs, filters and observations. It
 * is a bean. The interfaces in Boot 4's HTTP service groups need no call to it.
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

    /** A client for an {@code @HttpExchange} interface whose methods may return a {@code Mono} of a Result, or suspend for one. */
    public <S> S create(Class<S> serviceType, WebClient client) {
        return create(serviceType, client, factory -> {});
    }

    /** As {@link #create(Class, WebClient)}, with argument resolvers or other settings of your own. */
    public <S> S create(Class<S> serviceType, WebClient client, Consumer<HttpServiceProxyFactory.Builder> customizer) {
        return services.create(
                serviceType, adapt(WebClientAdapter.create(client), client.mutate(), serviceType), false, customizer);
    }

    /** Results get a copy of the client, so that nothing changes for the other methods. */
    HttpExchangeAdapter adapt(HttpExchangeAdapter plain, WebClient.Builder builder, @Nullable Class<?> serviceType) {
        ReactiveExchanges exchanges = new ReactiveExchanges(builder.clone(), decoder, limits);
        return new ResultExchangeMethodInterceptor("exchangeForBodyMono", serviceType, exchanges::run)
                .wrap(plain, ReactorHttpExchangeAdapter.class);
    }
}
