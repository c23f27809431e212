package dev.risky.spring;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.util.ClassUtils;

/**
 * Registers the runtime hints that every native image needs, whatever the application declares: the resources of the
 * live page, and the types that Risky calls by reflection or implements with a JDK proxy. Absent types are skipped.
 */
final class LibraryRuntimeHintsRegistrar implements RuntimeHintsRegistrar {
    private static final String SERVICE_REGISTRY = "org.springframework.web.service.registry.";

    /** Risky calls the public methods of these types by reflection. */
    private static final List<String> WITH_PUBLIC_METHODS = List.of(
            "org.springframework.http.converter.json.AbstractJackson2HttpMessageConverter",
            "org.springframework.http.codec.json.Jackson2CodecSupport",
            "org.springframework.web.service.invoker.ReactorHttpExchangeAdapter",
            "dev.risky.spring.aop.RiskyAspect",
            "dev.risky.spring.aop.TapAspect",
            "dev.risky.spring.client.RiskyClients",
            SERVICE_REGISTRY + "HttpServiceProxyRegistry");

    /** Risky looks up a declared method of these types, which may not be public. */
    private static final List<String> WITH_DECLARED_METHODS = List.of(
            "dev.risky.spring.listener.stomp.EarlyReturnHandlerMethodReturnValueHandler",
            "java.util.function.Supplier");

    private static final List<String> PROXIED_INTERFACES = List.of(
            "org.springframework.graphql.execution.SelfDescribingDataFetcher",
            "org.springframework.kafka.config.KafkaListenerContainerFactory",
            "org.springframework.web.reactive.function.client.support.WebClientHttpServiceGroupConfigurer",
            "org.springframework.web.service.invoker.HttpExchangeAdapter",
            "org.springframework.web.service.invoker.ReactorHttpExchangeAdapter",
            "org.springframework.web.client.support.RestClientHttpServiceGroupConfigurer",
            SERVICE_REGISTRY + "HttpServiceGroupConfigurer$GroupCallback",
            SERVICE_REGISTRY + "HttpServiceGroupConfigurer$ProxyFactoryCallback");

    @Override
    public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
        hints.resources()
                .registerPattern("dev/risky/spring/actuate/*")
                .registerPattern("dev/risky/spring/entry/*.properties")
                .registerPattern("META-INF/resources/webjars/uplot/*/dist/*");
        WITH_PUBLIC_METHODS.forEach(
                name -> hints.reflection().registerTypeIfPresent(loader, name, MemberCategory.INVOKE_PUBLIC_METHODS));

        WITH_DECLARED_METHODS.forEach(
                name -> hints.reflection().registerTypeIfPresent(loader, name, MemberCategory.INVOKE_DECLARED_METHODS));

        PROXIED_INTERFACES.stream()
                .filter(name -> ClassUtils.isPresent(name, loader))
                .map(name -> AopProxyUtils.completeJdkProxyInterfaces(ClassUtils.resolveClassName(name, loader)))
                .forEach(hints.proxies()::registerJdkProxy);
    }
}
