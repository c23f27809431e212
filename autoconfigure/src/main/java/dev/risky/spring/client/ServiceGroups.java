package dev.risky.spring.client;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.MisuseException;
import dev.risky.spring.plan.Boundaries;
import dev.risky.spring.plan.MethodPlans;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.Ordered;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.service.invoker.HttpExchangeAdapter;

/**
 * Brings Results to Spring Framework 7's HTTP service groups. It goes by reflection, because those types are not in the
 * Spring that this compiles against.
 */
final class ServiceGroups implements BeanPostProcessor {
    static final String REGISTRY_BEAN = "httpServiceProxyRegistry";

    private static final String OF_REST_CLIENT =
            "org.springframework.web.client.support.RestClientHttpServiceGroupConfigurer";
    private static final String OF_WEB_CLIENT =
            "org.springframework.web.reactive.function.client.support.WebClientHttpServiceGroupConfigurer";
    private static final String REGISTRY = "org.springframework.web.service.registry.HttpServiceProxyRegistry";
    private static final String CALLBACKS = "org.springframework.web.service.registry.HttpServiceGroupConfigurer$";

    private final BeanFactory beans;
    private final Class<?> registryType = load(REGISTRY);
    private final Map<Object, Object> buildersByGroup = new ConcurrentHashMap<>();

    ServiceGroups(BeanFactory beans) {
        this.beans = beans;
    }

    /** It comes first, so that the application's own decorators go around ours and still see every call. */
    Configurer<?> decorating(boolean blocks) {
        return new Configurer<>(
                blocks ? OF_REST_CLIENT : OF_WEB_CLIENT,
                Ordered.HIGHEST_PRECEDENCE,
                "forEachProxyFactory",
                "ProxyFactoryCallback",
                (group, factory) -> {
                    UnaryOperator<HttpExchangeAdapter> decorator = plain -> hasResults(group)
                            ? adapt(plain, requireNonNull(buildersByGroup.get(call(group, "name"))))
                            : plain;
                    call(factory, "exchangeAdapterDecorator", decorator);
                });
    }

    /** It comes last, since no configurer can replace a group's builder once another has asked for it. */
    Configurer<?> collecting(boolean blocks) {
        return new Configurer<>(
                blocks ? OF_REST_CLIENT : OF_WEB_CLIENT,
                Ordered.LOWEST_PRECEDENCE,
                "forEachGroup",
                "GroupCallback",
                (group, builder) -> buildersByGroup.put(call(group, "name"), builder));
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        if (registryType.isInstance(bean)) {
            MisuseException.checkAll(
                    buildersByGroup.keySet(),
                    group -> MisuseException.checkAll(
                            (Set<?>) call(bean, "getClientTypesInGroup", group),
                            type -> Services.advise(
                                    call(bean, "getClient", group, type),
                                    (Class<?>) type,
                                    buildersByGroup.get(group) instanceof RestClient.Builder,
                                    beans.getBean(MethodPlans.class))));
        }
        return bean;
    }

    private HttpExchangeAdapter adapt(HttpExchangeAdapter plain, Object builder) {
        return builder instanceof RestClient.Builder blocking
                ? beans.getBean(RiskyClients.class).adapt(plain, blocking.clone(), null)
                : beans.getBean(RiskyWebClients.class).adapt(plain, (WebClient.Builder) builder, null);
    }

    private static boolean hasResults(Object group) {
        return ((Set<?>) call(group, "httpServiceTypes"))
                .stream()
                        .anyMatch(type -> !Boundaries.exchanges((Class<?>) type).isEmpty());
    }

    /** Makes a configurer that passes each group, and the first builder that comes with it, to an action. Its type argument stays open: in AOT mode, Spring would take a FactoryBean of Object at its word. */
    record Configurer<T>(String type, int order, String forEach, String callback, BiConsumer<Object, Object> action)
            implements FactoryBean<T> {
        @Override
        public Class<?> getObjectType() {
            return load(type);
        }

        @Override
        @SuppressWarnings("unchecked") // T is never bound.
        public T getObject() {
            Object eachGroup = implement(CALLBACKS + callback, arguments -> action.accept(arguments[0], arguments[1]));
            return (T) implement(type, arguments -> call(arguments[0], forEach, eachGroup));
        }

        private Object implement(String name, Consumer<Object[]> body) {
            return ProxyFactory.getProxy(load(name), (MethodInterceptor)
                    call -> switch (call.getMethod().getName()) {
                        case "getOrder" -> order;
                        case "toString" -> "Risky's " + name;
                        default -> {
                            body.accept(call.getArguments());
                            yield null;
                        }
                    });
        }
    }

    /** Gives the target for a method that returns nothing. */
    private static Object call(Object target, String name, Object... arguments) {
        Method method = Arrays.stream(target.getClass().getMethods())
                .filter(candidate ->
                        candidate.getName().equals(name) && candidate.getParameterCount() == arguments.length)
                .findFirst()
                .orElseThrow();
        Method reachable = ClassUtils.getInterfaceMethodIfPossible(method, target.getClass());
        return Objects.requireNonNullElse(ReflectionUtils.invokeMethod(reachable, target, arguments), target);
    }

    private static Class<?> load(String name) {
        return ClassUtils.resolveClassName(name, ServiceGroups.class.getClassLoader());
    }
}
