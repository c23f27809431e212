package dev.risky.spring.listener;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.compat.ForeignObjects;
import dev.risky.spring.entry.EntryMethodInvokerRegistry;
import dev.risky.spring.plan.MethodDeclarations;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.messaging.handler.invocation.InvocableHandlerMethod;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Sees to it that a broker's listener with a Result is adapted or refused, whichever registry it is in.
 *
 * <ol>
 *   <li>The broker's default registry becomes a subclass, which adapts every endpoint that is registered with it.
 *   <li>A registry bean of the application's own gets a proxy, which does the same.
 *   <li>A registry that is final or no bean stays as it is. The endpoints of annotations and configurers are adapted on
 *       their way to it: see {@link #forwardTo}. An endpoint that is handed straight to it passes no public hook, so its
 *       container is inspected when the registry stores it, and refused if its method declares a Result.
 * </ol>
 *
 * @param <R> the broker's registry class
 */
@Internal
public abstract class ListenerEndpointRegistryPostProcessor<R> implements BeanFactoryPostProcessor {

    private final Class<R> registryType;
    private final String libraryPackage;
    private final ForeignMember containersField;
    private @Nullable ConfigurableListableBeanFactory beans;

    protected ListenerEndpointRegistryPostProcessor(
            Class<R> registryType, String libraryPackage, ForeignMember containersField) {
        this.registryType = registryType;
        this.libraryPackage = libraryPackage;
        this.containersField = containersField;
    }

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
        // Another post-processor may depend on a registry, which is then created before Spring registers those that are
        // beans.
        beans.addBeanPostProcessor(new BeanPostProcessor() {
            @Override
            public Object postProcessBeforeInitialization(Object bean, String beanName) {
                if (registryType.isInstance(bean)
                        && Modifier.isFinal(bean.getClass().getModifiers())) {
                    inspectContainersOf(bean);
                }
                return bean;
            }

            @Override
            public Object postProcessAfterInitialization(Object bean, String beanName) {
                return withProxyIfOwnRegistry(bean);
            }
        });
    }

    /** Makes a registry that adapts each endpoint, and then registers the endpoint with the application's registry. */
    protected abstract R forwardingTo(R own, BeanFactory beans);

    private Object withProxyIfOwnRegistry(Object bean) {
        if (!registryType.isInstance(bean)
                || bean instanceof ResultAdapting
                || Modifier.isFinal(bean.getClass().getModifiers())) {
            return bean;
        }
        Supplier<R> forwarding =
                SingletonSupplier.of(() -> forwardingTo(registryType.cast(bean), requireNonNull(beans)));
        ProxyFactory proxy = new ProxyFactory(bean);
        proxy.setProxyTargetClass(true);
        proxy.addInterface(ResultAdapting.class);
        proxy.addAdvice((MethodInterceptor) call -> {
            Method registers = call.getMethod().getName().equals("registerListenerContainer")
                    ? ClassUtils.getMethodIfAvailable(
                            registryType,
                            call.getMethod().getName(),
                            call.getMethod().getParameterTypes())
                    : null;
            return registers == null
                    ? call.proceed()
                    : AopUtils.invokeJoinpointUsingReflection(forwarding.get(), registers, call.getArguments());
        });
        return proxy.getProxy(requireNonNull(beans).getBeanClassLoader());
    }

    /**
     * Chooses the registry for the broker's registrar.
     *
     * @param configured the registry that the application has set on the registrar, if any
     */
    protected final void forwardTo(@Nullable R configured, String defaultName, Consumer<R> registrar) {

        BeanFactory factory = requireNonNull(beans);
        R own = configured == null && factory.containsBean(defaultName)
                ? factory.getBean(defaultName, registryType)
                : configured;
        if (own != null && !(own instanceof ResultAdapting)) {
            R forwarding = forwardingTo(own, factory);
            // Code that asks the registrar for its registry must still find the containers there.
            containersField.set(forwarding, inspectContainersOf(own));
            registrar.accept(forwarding);
        }
    }

    private Map<String, Object> inspectContainersOf(Object registry) {
        Map<String, Object> inspected = new ConcurrentHashMap<>() {
            private static final long serialVersionUID = 1L;

            @Override
            public @Nullable Object put(String id, Object container) {
                refuseUnadaptedMethodsOf(container);
                return super.put(id, container);
            }
        };
        if (containersField.get(registry) instanceof Map<?, ?> registered) {
            registered.forEach((id, container) -> inspected.put((String) id, container));
        }
        containersField.set(registry, inspected);
        return inspected;
    }

    private void refuseUnadaptedMethodsOf(Object container) {
        for (Object part : ForeignObjects.reachableFrom(container, libraryPackage)) {
            if (part instanceof InvocableHandlerMethod handler && !(part instanceof ResultInvocableHandlerMethod)) {
                Class<?> beanClass = ClassUtils.getUserClass(AopProxyUtils.ultimateTargetClass(handler.getBean()));
                Method method = MethodDeclarations.specific(handler.getMethod(), beanClass);
                if (ListenerMethods.declaresResult(handler.getBean(), method)) {
                    Misuse misuse = new Misuse(
                            "it is registered directly with the application's own " + registryType.getSimpleName()
                                    + ", where its container takes an Err for a success.",
                            "Register it with Spring's default registry, or through a listener configurer's registrar.");
                    EntryMethodInvokerRegistry.in(requireNonNull(beans)).refuse(beanClass, method, misuse);
                }
            }
        }
    }
}
