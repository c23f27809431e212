package dev.risky.spring;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.util.ClassUtils;

/** What Risky reaches by name, whatever the application declares. */
final class LibraryRuntimeHintsRegistrar implements RuntimeHintsRegistrar {
    private static final String GROUPS = "org.springframework.web.service.registry.";

    private static final List<String> CALLED = List.of(
            "org.springframework.http.converter.json.AbstractJackson2HttpMessageConverter",
            "org.springframework.http.codec.json.Jackson2CodecSupport",
            "org.springframework.web.service.invoker.ReactorHttpExchangeAdapter",
            "dev.risky.spring.aop.RiskyAspect",
            "dev.risky.spring.aop.TapAspect",
            "dev.risky.spring.client.RiskyClients",
            GROUPS + "HttpServiceProxyRegistry");

    private static final List<String> CALLED_PRIVATELY = List.of(
            "dev.risky.spring.listener.stomp.EarlyReturnHandlerMethodReturnValueHandler",
            "java.util.function.Supplier");

    private static final List<String> IMPLEMENTED = List.of(
            "org.springframework.graphql.execution.SelfDescribingDataFetcher",
            "org.springframework.kafka.config.KafkaListenerContainerFactory",
            "org.springframework.web.reactive.function.client.support.WebClientHttpServiceGroupConfigurer",
            "org.springframework.web.service.invoker.HttpExchangeAdapter",
            "org.springframework.web.service.invoker.ReactorHttpExchangeAdapter",
            "org.springframework.web.client.support.RestClientHttpServiceGroupConfigurer",
            GROUPS + "HttpServiceGroupConfigurer$GroupCallback",
            GROUPS + "HttpServiceGroupConfigurer$ProxyFactoryCallback");

    @Override
    public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
        hints.resources()
                .registerPattern("dev/risky/spring/actuate/*")
                .registerPattern("META-INF/resources/webjars/uplot/*/dist/*");
        CALLED.forEach(
                name -> hints.reflection().registerTypeIfPresent(loader, name, MemberCategory.INVOKE_PUBLIC_METHODS));

        CALLED_PRIVATELY.forEach(
                name -> hints.reflection().registerTypeIfPresent(loader, name, MemberCategory.INVOKE_DECLARED_METHODS));

        IMPLEMENTED.stream()
                .filter(name -> ClassUtils.isPresent(name, loader))
                .map(name -> AopProxyUtils.completeJdkProxyInterfaces(ClassUtils.resolveClassName(name, loader)))
                .forEach(hints.proxies()::registerJdkProxy);
    }
}
