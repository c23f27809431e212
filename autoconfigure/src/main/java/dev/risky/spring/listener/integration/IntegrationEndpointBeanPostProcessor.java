package dev.risky.spring.listener.integration;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.WeakIdentityMap;
import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.entry.EntryMethodCheck;
import dev.risky.spring.entry.EntryMethodInvoker;
import dev.risky.spring.entry.EntryMethodInvokerRegistry;
import dev.risky.spring.listener.ListenerMethods;
import dev.risky.spring.listener.ListenerOutcomeAdapter;
import dev.risky.spring.listener.ResultInvocableHandlerMethod;
import dev.risky.spring.plan.MethodDeclarations;
import dev.risky.spring.returns.ReturnShape;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryAware;
import org.springframework.beans.factory.support.MergedBeanDefinitionPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.Lifecycle;
import org.springframework.core.PriorityOrdered;
import org.springframework.integration.annotation.UseSpelInvoker;
import org.springframework.integration.context.IntegrationContextUtils;
import org.springframework.integration.endpoint.MethodInvokingMessageSource;
import org.springframework.integration.handler.LambdaMessageProcessor;
import org.springframework.messaging.handler.annotation.support.MessageHandlerMethodFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Adapts the three ways in which Spring Integration calls a method: as a handler, as a function, and as a polled source. */
@ConditionalOnClass(IntegrationContextUtils.class)
final class IntegrationEndpointBeanPostProcessor
        implements MergedBeanDefinitionPostProcessor, BeanFactoryAware, PriorityOrdered, EntryMethodCheck {

    private static final String KIND = "integration";

    private final Set<String> plainFunctionNames = ConcurrentHashMap.newKeySet();
    private final WeakIdentityMap<Boolean> isPlainFunction = new WeakIdentityMap<>();
    private BeanFactory beans;

    @SuppressWarnings("NullAway.Init") // Spring creates this before it can inject anything.
    IntegrationEndpointBeanPostProcessor() {}

    @Override
    public void setBeanFactory(BeanFactory beans) {
        this.beans = beans;
    }

    /** Another post-processor may depend on a handler method factory, which must not be created before this one. */
    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }

    /** A lambda's class has no type arguments, and an endpoint's function is an inner bean that cannot be looked up. */
    @Override
    public void postProcessMergedBeanDefinition(RootBeanDefinition definition, Class<?> type, String beanName) {
        if (Function.class.isAssignableFrom(type)
                && ReturnShape.of(definition
                                .getResolvableType()
                                .as(Function.class)
                                .getGeneric(1))
                        == null) {
            plainFunctionNames.add(beanName);
        }
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        if (bean instanceof Function<?, ?>) {
            isPlainFunction.put(bean, plainFunctionNames.contains(beanName));
        }
        Object target = requireNonNullElse(AopProxyUtils.getSingletonTarget(bean), bean);
        if (target instanceof MethodInvokingMessageSource source) {
            adapt(source);
        } else if (target instanceof LambdaMessageProcessor processor) {
            adapt(processor);
        } else if (bean instanceof MessageHandlerMethodFactory factory
                && (beanName.equals(IntegrationContextUtils.MESSAGE_HANDLER_FACTORY_BEAN_NAME)
                        || beanName.equals(IntegrationContextUtils.LIST_MESSAGE_HANDLER_FACTORY_BEAN_NAME))) {
            return adapt(factory);
        }
        return bean;
    }

    @Override
    public Optional<Misuse> check(Class<?> beanClass, Method method) {
        return MethodDeclarations.annotations(method).isPresent(UseSpelInvoker.class)
                ? Optional.of(new Misuse(
                        "@UseSpelInvoker has it called by an expression, which takes an Err for a success.",
                        ListenerMethods.UNWRAP))
                : Optional.empty();
    }

    /** The application may inject the factory by its class, so the wrapper is a subclass wherever one can be made. */
    private Object adapt(MessageHandlerMethodFactory factory) {
        MessageHandlerMethodFactory wrapped = ResultInvocableHandlerMethod.wrapFactory(
                factory, KIND, EntryMethodInvokerRegistry.in(beans), ListenerOutcomeAdapter.PLAIN);
        Method create =
                ClassUtils.getMethod(factory.getClass(), "createInvocableHandlerMethod", Object.class, Method.class);
        if (Modifier.isFinal(factory.getClass().getModifiers() | create.getModifiers())) {
            return wrapped;
        }
        ProxyFactory proxy = new ProxyFactory(factory);
        proxy.setProxyTargetClass(true);
        proxy.addAdvice((MethodInterceptor)
                call -> call.getMethod().getName().equals(create.getName()) && call.getArguments().length == 2
                        ? wrapped.createInvocableHandlerMethod(call.getArguments()[0], (Method) call.getArguments()[1])
                        : call.proceed());
        return proxy.getProxy(factory.getClass().getClassLoader());
    }

    private void adapt(LambdaMessageProcessor processor) {
        if (ForeignMember.INTEGRATION_FUNCTION.get(processor) instanceof Function<?, ?> target
                && !Boolean.TRUE.equals(isPlainFunction.get(target))) {
            @SuppressWarnings("unchecked") // The processor has converted the payload.
            Function<Object, ?> function = (Function<Object, ?>) target;
            EntryMethodInvoker invoker = EntryMethodInvokerRegistry.in(beans)
                    .of(KIND, target.getClass(), ClassUtils.getMethod(Function.class, "apply", Object.class));
            if (invoker != null) {
                ForeignMember.INTEGRATION_FUNCTION.set(processor, (Function<Object, @Nullable Object>)
                        payload -> invoker.call(() -> function.apply(payload)));
            }
        }
    }

    private void adapt(MethodInvokingMessageSource source) {
        Object bean = requireNonNull(ForeignMember.INTEGRATION_SOURCE_OBJECT.get(source));
        Method method = (Method) requireNonNull(ForeignMember.INTEGRATION_SOURCE_METHOD.get(source));
        EntryMethodInvoker invoker =
                EntryMethodInvokerRegistry.in(beans).of(KIND, AopProxyUtils.ultimateTargetClass(bean), method);
        if (invoker != null) {
            source.setObject(new PolledMethod(bean, method, invoker));
            source.setMethod(ClassUtils.getMethod(Supplier.class, "get"));
        }
    }

    /** The source polls this in place of the bean. The bean still starts and stops with the source. */
    private record PolledMethod(Object bean, Method method, EntryMethodInvoker invoker)
            implements Supplier<@Nullable Object>, Lifecycle {

        @Override
        public @Nullable Object get() {
            return invoker.call(() -> ReflectionUtils.invokeMethod(method, bean));
        }

        @Override
        public void start() {
            if (bean instanceof Lifecycle lifecycle) {
                lifecycle.start();
            }
        }

        @Override
        public void stop() {
            if (bean instanceof Lifecycle lifecycle) {
                lifecycle.stop();
            }
        }

        @Override
        public boolean isRunning() {
            return !(bean instanceof Lifecycle lifecycle) || lifecycle.isRunning();
        }
    }
}
