package dev.risky.spring.client;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.risky.Result;
import dev.risky.spring.MisuseException;
import dev.risky.spring.Names;
import dev.risky.spring.aop.SelfAdvisingMethodInterceptor;
import dev.risky.spring.plan.MethodPlanRegistry;
import dev.risky.spring.plan.SelfAdvisedInterfaces;
import dev.risky.spring.returns.ResultWrappers;
import dev.risky.spring.returns.ReturnShape;
import java.lang.reflect.Method;
import java.util.List;
import java.util.function.Consumer;
import org.springframework.aop.framework.Advised;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.http.ResponseEntity;
import org.springframework.util.StringValueResolver;
import org.springframework.web.service.annotation.HttpExchange;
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
        S service = factory.build().createClient(serviceType);
        advise(service, serviceType, blocks, plans);
        return service;
    }

    static void advise(Object service, Class<?> serviceType, boolean blocks, MethodPlanRegistry plans) {
        MisuseException.checkAll(List.of(serviceType.getMethods()), method -> refuseResultAsBody(method, serviceType));
        List<Method> methods = SelfAdvisedInterfaces.exchanges(serviceType);
        MisuseException.checkAll(methods, method -> {
            ReturnShape shape = requireNonNull(ReturnShape.of(method, serviceType));
            if (blocks && shape.isLater()) {
                throw new MisuseException(
                        Names.of(serviceType, method) + " returns a future, but a RestClient blocks.",
                        "Declare Result<T, E>, and call it through AsyncResult.supply; or build it on a WebClient.");
            }
            plans.catalogue()
                    .reachableVariantsOf(
                            requireNonNull(shape.resultType()).getGeneric(1).toClass())
                    .requireDistinctCodes();
        });
        if (!methods.isEmpty()) {
            SelfAdvisingMethodInterceptor.addTo((Advised) service, serviceType, plans);
        }
    }

    /**
     * Refuses {@code ResponseEntity<Result>}. A controller may return that type, but a client would read the body as a
     * stored Result, and would throw on a problem.
     */
    private static void refuseResultAsBody(Method method, Class<?> serviceType) {
        ResolvableType declared = ResolvableType.forMethodReturnType(method, serviceType);
        ResolvableType returned = requireNonNullElse(ResultWrappers.awaited(declared), declared);
        if (returned.toClass() == ResponseEntity.class
                && returned.getGeneric(0).toClass() == Result.class
                && AnnotatedElementUtils.hasAnnotation(method, HttpExchange.class)) {
            throw new MisuseException(
                    Names.of(serviceType, method)
                            + " returns a Result inside a ResponseEntity, which a client cannot give.",
                    "Declare Result<ResponseEntity<T>, E>.");
        }
    }
}
