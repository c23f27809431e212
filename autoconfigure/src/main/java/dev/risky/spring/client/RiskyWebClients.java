package dev.risky.spring.client;

import dev.risky.Result;
import dev.risky.spring.plan.MethodPlans;
import java.util.function.Consumer;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.ResolvableType;
import org.springframework.util.StringValueResolver;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.client.support.WebClientAdapter;
import org.springframework.web.service.invoker.HttpExchangeAdapter;
import org.springframework.web.service.invoker.HttpRequestValues;
import org.springframework.web.service.invoker.HttpServiceProxyFactory;
import org.springframework.web.service.invoker.ReactorHttpExchangeAdapter;

/**
 * Gives Results for HTTP calls, through a {@link WebClient} of the application's, with its codecs, filters and observations. It
 * is a bean. The interfaces in Boot 4's HTTP service groups need no call to it.
 */
public final class RiskyWebClients {
    private final ProblemDecoder decoder;
    private final ClientProperties limits;
    private final MethodPlans plans;
    private final StringValueResolver placeholders;

    RiskyWebClients(
            ProblemDecoder decoder, ClientProperties limits, MethodPlans plans, StringValueResolver placeholders) {
        this.decoder = decoder;
        this.limits = limits;
        this.plans = plans;
        this.placeholders = placeholders;
    }

    /** A client for an {@code @HttpExchange} interface whose methods may return a {@code Mono} of a Result, or suspend for one. */
    public <S> S create(Class<S> serviceType, WebClient client) {
        return create(serviceType, client, factory -> {});
    }

    /** As {@link #create(Class, WebClient)}, with argument resolvers or other settings of your own. */
    public <S> S create(Class<S> serviceType, WebClient client, Consumer<HttpServiceProxyFactory.Builder> customizer) {
        HttpServiceProxyFactory.Builder factory = HttpServiceProxyFactory.builderFor(
                        adapt(WebClientAdapter.create(client), client.mutate(), serviceType))
                .embeddedValueResolver(placeholders);
        customizer.accept(factory);
        S service = factory.build().createClient(serviceType);
        Services.advise(service, serviceType, false, plans);
        return service;
    }

    /** Results get a copy of the client, so that nothing changes for the other methods. */
    HttpExchangeAdapter adapt(HttpExchangeAdapter plain, WebClient.Builder builder, @Nullable Class<?> serviceType) {
        ReactiveExchanges exchanges = new ReactiveExchanges(builder.clone(), decoder, limits);
        ProxyFactory adapter = new ProxyFactory(ReactorHttpExchangeAdapter.class, (MethodInterceptor) call -> {
            ResolvableType type = call.getMethod().getName().equals("exchangeForBodyMono")
                    ? ResolvableType.forType(GenericTypeResolver.resolveType(
                            ((ParameterizedTypeReference<?>) call.getArguments()[1]).getType(), serviceType))
                    : ResolvableType.NONE;
            return type.toClass() == Result.class
                    ? exchanges.run((HttpRequestValues) call.getArguments()[0], type.getGeneric(0), type.getGeneric(1))
                    : call.proceed();
        });
        adapter.setTarget(plain);
        return (HttpExchangeAdapter) adapter.getProxy();
    }
}
