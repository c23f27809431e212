package dev.risky.spring.client;

import static dev.risky.spring.compat.ForeignMember.FOR_EACH_SERVICE_FACTORY;
import static dev.risky.spring.compat.ForeignMember.FOR_EACH_SERVICE_GROUP;
import static dev.risky.spring.compat.ForeignMember.REST_CLIENT_GROUP_CONFIGURER;
import static dev.risky.spring.compat.ForeignMember.SERVICE_ADAPTER_DECORATOR;
import static dev.risky.spring.compat.ForeignMember.SERVICE_FACTORY_CALLBACK;
import static dev.risky.spring.compat.ForeignMember.SERVICE_GROUP_CALLBACK;
import static dev.risky.spring.compat.ForeignMember.SERVICE_GROUP_NAME;
import static dev.risky.spring.compat.ForeignMember.SERVICE_GROUP_TYPES;
import static dev.risky.spring.compat.ForeignMember.SERVICE_REGISTRY_CLIENT;
import static dev.risky.spring.compat.ForeignMember.WEB_CLIENT_GROUP_CONFIGURER;
import static java.util.Objects.requireNonNull;

import dev.risky.spring.MisuseException;
import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.plan.MethodPlanRegistry;
import dev.risky.spring.plan.SelfAdvisedInterfaces;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Optional;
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
import org.springframework.util.ReflectionUtils;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.service.invoker.HttpExchangeAdapter;

/**
 * Lets the clients in Spring Framework 7's HTTP service groups return Results. It uses reflection, because Risky is
 * compiled against Spring 6, which lacks those types.
 */
final class ServiceGroupBeanPostProcessor implements BeanPostProcessor {
    static final String REGISTRY_BEAN = "httpServiceProxyRegistry";

    /** Holds a group's HTTP interfaces, and the builder of its RestClient or WebClient. */
    private record Group(Set<?> types, Object builder) {}

    private final BeanFactory beans;
    private final Method getClient;
    private final Map<Object, Group> groupsByName = new ConcurrentHashMap<>();

    ServiceGroupBeanPostProcessor(BeanFactory beans) {
        this.beans = beans;
        this.getClient = Optional.ofNullable(ReflectionUtils.findMethod(
                        SERVICE_REGISTRY_CLIENT.type(), "getClient", String.class, Class.class))
                .orElseThrow(SERVICE_REGISTRY_CLIENT::missing);
    }

    /**
     * Returns the configurer that decorates each group's adapter. It runs first, so that the application's own
     * decorators wrap Risky's and still see every call.
     */
    Configurer<?> decoratingConfigurer(boolean blocks) {
        return new Configurer<>(
                blocks, Ordered.HIGHEST_PRECEDENCE, FOR_EACH_SERVICE_FACTORY, SERVICE_FACTORY_CALLBACK, this::decorate);
    }

    private void decorate(Object group, Object factory) {
        UnaryOperator<HttpExchangeAdapter> decorator =
                plain -> adapt(plain, requireNonNull(groupsByName.get(nameOf(group))));
        SERVICE_ADAPTER_DECORATOR.invoke(factory, decorator);
    }

    /**
     * Returns the configurer that records each group's client builder. It runs last, because no configurer can replace
     * that builder once another has asked for it.
     */
    Configurer<?> collectingConfigurer(boolean blocks) {
        return new Configurer<>(
                blocks, Ordered.LOWEST_PRECEDENCE, FOR_EACH_SERVICE_GROUP, SERVICE_GROUP_CALLBACK, this::collect);
    }

    private void collect(Object group, Object builder) {
        groupsByName.put(nameOf(group), new Group((Set<?>) requireNonNull(SERVICE_GROUP_TYPES.invoke(group)), builder));
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        if (getClient.getDeclaringClass().isInstance(bean)) {
            MisuseException.checkAll(groupsByName.entrySet(), group -> advise(bean, group.getKey(), group.getValue()));
        }
        return bean;
    }

    private void advise(Object registry, Object name, Group group) {
        MisuseException.checkAll(
                group.types(),
                type -> HttpServiceAdvising.advise(
                        requireNonNull(ReflectionUtils.invokeMethod(getClient, registry, name, type)),
                        (Class<?>) type,
                        group.builder() instanceof RestClient.Builder,
                        beans.getBean(MethodPlanRegistry.class)));
    }

    private HttpExchangeAdapter adapt(HttpExchangeAdapter plain, Group group) {
        if (group.types().stream()
                .allMatch(
                        type -> SelfAdvisedInterfaces.exchanges((Class<?>) type).isEmpty())) {
            return plain;
        }
        return group.builder() instanceof RestClient.Builder blocking
                ? beans.getBean(RiskyClients.class).adapt(plain, blocking.clone(), null)
                : beans.getBean(RiskyWebClients.class).adapt(plain, (WebClient.Builder) group.builder(), null);
    }

    private static Object nameOf(Object group) {
        return requireNonNull(SERVICE_GROUP_NAME.invoke(group));
    }

    /**
     * Creates an {@code HttpServiceGroupConfigurer} that passes each group, and the first builder that comes with it,
     * to an action. The type argument is left open, because in AOT mode Spring would believe that a
     * {@code FactoryBean<Object>} makes a plain Object.
     */
    record Configurer<T>(
            boolean blocks, int order, ForeignMember forEach, ForeignMember callback, BiConsumer<Object, Object> action)
            implements FactoryBean<T> {
        @Override
        public Class<?> getObjectType() {
            return (blocks ? REST_CLIENT_GROUP_CONFIGURER : WEB_CLIENT_GROUP_CONFIGURER).type();
        }

        @Override
        @SuppressWarnings("unchecked") // T is never bound.
        public T getObject() {
            Object eachGroup = implement(callback.type(), arguments -> action.accept(arguments[0], arguments[1]));
            return (T) implement(getObjectType(), arguments -> forEach.invoke(arguments[0], eachGroup));
        }

        private Object implement(Class<?> type, Consumer<Object[]> body) {
            return ProxyFactory.getProxy(type, (MethodInterceptor)
                    call -> switch (call.getMethod().getName()) {
                        case "getOrder" -> order;
                        case "toString" -> "Risky's " + type.getName();
                        default -> {
                            body.accept(call.getArguments());
                            yield null;
                        }
                    });
        }
    }
}
