package dev.risky.spring.client.feign;

import static java.util.Objects.requireNonNullElse;

import dev.risky.Result;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.PropertyLookup;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import dev.risky.spring.plan.MethodPlanRegistry;
import dev.risky.spring.plan.SelfAdvisedInterfaces;
import dev.risky.spring.returns.ResultStreams;
import dev.risky.spring.returns.ResultWrappers;
import dev.risky.spring.returns.ReturnShape;
import feign.Response;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.KotlinDetector;
import org.springframework.core.ResolvableType;
import org.springframework.core.env.Environment;

/**
 * Refuses a Feign method whose Result cannot work: because of its return type, or because its client lacks Risky's
 * capability. Feign would read each body as a stored Result, and would throw for each error response.
 */
final class FeignClientValidator implements BeanPostProcessor {

    private static final List<String> FEIGN_PACKAGES = List.of("feign.", "org.springframework.cloud.openfeign.");

    private final MethodPlanRegistry plans;
    private final boolean isEnabled;
    private final Set<Class<?>> adapted = ConcurrentHashMap.newKeySet();

    FeignClientValidator(MethodPlanRegistry plans, Environment environment) {
        this.plans = plans;
        this.isEnabled = PropertyLookup.isEnabled(RiskyFeignAutoConfiguration.ENABLED, environment, true);
        plans.reporter().beforeReport(this::checkDeclaredClients);
    }

    /** Checks a client that is being built with Risky's capability. */
    void registerAdapted(Class<?> clientType) {
        check(clientType, true);
        adapted.add(clientType);
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        Object target = requireNonNullElse(AopProxyUtils.getSingletonTarget(bean), bean);
        if (Proxy.isProxyClass(target.getClass())
                && FEIGN_PACKAGES.stream()
                        .anyMatch(Proxy.getInvocationHandler(target).getClass().getName()::startsWith)) {
            Class<?> clientType = target.getClass().getInterfaces()[0];
            check(clientType, adapted.contains(clientType));
        }
        return bean;
    }

    /** Spring Cloud builds a client only when it is first asked for, which may be after start-up. */
    private void checkDeclaredClients() {
        for (String name : plans.beans().getBeanDefinitionNames()) {
            Class<?> type = plans.beans().getBeanDefinition(name).isAbstract()
                    ? null
                    : plans.beans().getType(name, false);
            if (type != null && SelfAdvisedInterfaces.isFeignClient(type)) {
                check(type, isEnabled);
            }
        }
    }

    private void check(Class<?> clientType, boolean hasCapability) {
        plans.register(clientType);
        plans.reporter()
                .refuseAll(Arrays.stream(clientType.getMethods())
                        .filter(method -> Modifier.isAbstract(method.getModifiers()))
                        .flatMap(method -> misuseOf(method, clientType, hasCapability).stream()
                                .map(misuse -> UnsupportedUsage.of(clientType, method, misuse, Set.of("FeignClient"))))
                        .toList());
    }

    private Optional<Misuse> misuseOf(Method method, Class<?> clientType, boolean hasCapability) {
        ResolvableType returned = ReturnShape.returnType(method, clientType);
        if (!hasResultAsOutcome(returned)) {
            return Optional.empty();
        }
        if (KotlinDetector.isSuspendingFunction(method) || method.getReturnType() != Result.class) {
            return Optional.of(
                    new Misuse(
                            "a Feign method blocks, and can give a Result only as its outermost type.",
                            "Declare Result<T, E>, where T may be an Optional or a ResponseEntity. To call it on another thread, use AsyncResult.supply."));
        }
        Class<?> value = returned.getGeneric(0).toClass();
        if (ResultWrappers.awaited(returned.getGeneric(0)) != null
                || ResultStreams.isStream(value)
                || value == Response.class) {
            return Optional.of(new Misuse(
                    "Feign reads the value of a Result from the body at once, and cannot read a "
                            + value.getSimpleName() + ".",
                    "Declare the type of the body, or a ResponseEntity of it."));
        }
        if (!hasCapability) {
            return Optional.of(
                    isEnabled
                            ? new Misuse(
                                    "its Feign client was built without Risky, and would throw for every answer.",
                                    "Give the bean riskyFeignCapability to the builder's addCapability, or let the client inherit its parent's configuration.")
                            : new Misuse(
                                    "its Feign client would throw for every answer, since "
                                            + RiskyFeignAutoConfiguration.ENABLED + " is off.",
                                    "Turn that on, or declare the plain type."));
        }
        plans.catalogue().reachableVariantsOf(returned.getGeneric(1).toClass()).requireDistinctCodes();
        return Optional.empty();
    }

    /** A Result in a collection or in an object of the application is a part of the body, which the decoder reads. */
    private static boolean hasResultAsOutcome(ResolvableType returned) {
        ResolvableType outer = ResultStreams.isStream(returned.toClass()) ? returned.getGeneric(0) : returned;
        return ResultWrappers.layers(outer).stream().anyMatch(layer -> Result.class.isAssignableFrom(layer.toClass()));
    }
}
