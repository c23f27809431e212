package dev.risky.spring.client;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.MisuseException;
import dev.risky.spring.aop.SelfAdvisingMethodInterceptor;
import dev.risky.spring.plan.MethodPlanRegistry;
import dev.risky.spring.plan.SelfAdvisedInterfaces;
import dev.risky.spring.returns.ReturnShape;
import java.util.function.Consumer;
import org.springframework.aop.framework.Advised;
import org.springframework.util.StringValueResolver;
import org.springframework.web.service.invoker.HttpExchangeAdapter;
import org.springframework.web.service.invoker.HttpServiceProxyFactory;

/** Builds and checks the client of an HTTP interface, and gives it the advice that converts and counts its Results. */
record HttpServiceAdvising(MethodPlanRegistry plans, StringValueResolver placeholders) {

    <S> S create(
            Class<S> serviceType,
            HttpExchangeAdapter adapter,
            boolean blocks,
            Consumer<HttpServiceProxyFactory.Builder> customizer) {
        HttpServiceProxyFactory.Builder factory =
                HttpServiceProxyFactory.builderFor(adapter).embeddedValueResolver(placeholders);
        customizer.accept(factory);
        // Validate first, because Spring refuses a suspending function on a RestClient without naming it.
        validate(serviceType, blocks, plans);
        S service = factory.build().createClient(serviceType);
        addAdvice(service, serviceType, plans);
        return service;
    }

    static void advise(Object service, Class<?> serviceType, boolean blocks, MethodPlanRegistry plans) {
        validate(serviceType, blocks, plans);
        addAdvice(service, serviceType, plans);
    }

    private static void validate(Class<?> serviceType, boolean blocks, MethodPlanRegistry plans) {
        new ExchangeMethodValidator(serviceType, blocks).validate();
        MisuseException.checkAll(SelfAdvisedInterfaces.exchanges(serviceType), method -> {
            ReturnShape shape = requireNonNull(ReturnShape.of(method, serviceType));
            plans.catalogue()
                    .reachableVariantsOf(
                            requireNonNull(shape.resultType()).getGeneric(1).toClass())
                    .requireDistinctCodes();
        });
        // A client that is no bean meets no post-processor, so its annotations are checked here.
        plans.register(serviceType);
    }

    private static void addAdvice(Object service, Class<?> serviceType, MethodPlanRegistry plans) {
        if (!SelfAdvisedInterfaces.exchanges(serviceType).isEmpty()) {
            SelfAdvisingMethodInterceptor.addTo((Advised) service, serviceType, plans);
        }
    }
}
