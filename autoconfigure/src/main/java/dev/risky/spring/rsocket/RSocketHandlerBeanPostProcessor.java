package dev.risky.spring.rsocket;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.entry.EntryMethodInvoker.Audience;
import dev.risky.spring.entry.EntryMethodInvokerRegistry;
import dev.risky.spring.entry.PlainView;
import dev.risky.spring.plan.MethodDeclarations;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.ApplicationContext;
import org.springframework.messaging.handler.MessagingAdviceBean;
import org.springframework.messaging.handler.annotation.support.AnnotationExceptionHandlerMethodResolver;
import org.springframework.messaging.rsocket.annotation.support.RSocketMessageHandler;
import org.springframework.util.ClassUtils;

/** Gives an RSocket handler the plain view of each controller and advice that may return a Result, in place of the bean. */
final class RSocketHandlerBeanPostProcessor implements BeanPostProcessor {

    private final ApplicationContext context;
    private final Map<Class<?>, Class<?>> beanClassesByView = new ConcurrentHashMap<>();

    RSocketHandlerBeanPostProcessor(ApplicationContext context) {
        this.context = context;
    }

    boolean hasAdapted(Class<?> beanClass) {
        return beanClassesByView.containsValue(beanClass);
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String beanName) {
        if (bean instanceof RSocketMessageHandler handler) {
            adaptControllers(handler);
            adaptAdvice(handler);
        }
        return bean;
    }

    private void adaptControllers(RSocketMessageHandler handler) {
        List<Object> controllers = new ArrayList<>();
        for (Object given : requireNonNullElse((List<?>) ForeignMember.RSOCKET_HANDLERS.get(handler), List.of())) {
            Object view = given instanceof String name
                    ? viewOf(context.getType(name), () -> context.getBean(name))
                    : viewOf(AopProxyUtils.ultimateTargetClass(given), () -> given);
            controllers.add(requireNonNullElse(view, given));
        }
        Predicate<Class<?>> isController = requireNonNullElse(handler.getHandlerPredicate(), type -> false);
        for (String name : context.getBeanNamesForType(Object.class)) {
            Class<?> type = context.getType(name, false);
            Object view = type != null && !ScopedProxyUtils.isScopedTarget(name) && isController.test(type)
                    ? viewOf(type, () -> context.getBean(name))
                    : null;
            if (view != null) {
                controllers.add(view);
            }
        }
        // This setter also clears the predicate, so it comes first.
        handler.setHandlers(controllers);
        handler.setHandlerPredicate(isController.and(type -> !hasAdapted(ClassUtils.getUserClass(type))));
    }

    @SuppressWarnings("unchecked") // The map's values are the resolvers of exception handlers.
    private void adaptAdvice(RSocketMessageHandler handler) {
        var registered = (Map<MessagingAdviceBean, Object>)
                requireNonNull(ForeignMember.RSOCKET_ADVICE.get(ForeignMember.RSOCKET_INVOCABLE_HELPER.get(handler)));
        Map<MessagingAdviceBean, Object> originals = new LinkedHashMap<>(registered);
        registered.clear();
        originals.forEach((advice, resolver) -> {
            Object view = viewOf(advice.getBeanType(), advice::resolveBean);
            registered.put(
                    new PlainViewMessagingAdviceBean(advice, view, type -> beanClassesByView.getOrDefault(type, type)),
                    view == null ? resolver : new AnnotationExceptionHandlerMethodResolver(view.getClass()));
        });
    }

    /** Returns null if the bean needs no view. The view looks the bean up for each message, as Spring does. */
    private @Nullable Object viewOf(@Nullable Class<?> type, Supplier<Object> bean) {
        Class<?> beanClass = ClassUtils.getUserClass(requireNonNullElse(type, Object.class));
        List<Method> methods = MethodDeclarations.methods(beanClass, RSocketMethods::include);
        if (methods.stream().noneMatch(method -> EntryMethodInvokerRegistry.mayReturnResult(method, beanClass))) {
            return null;
        }
        PlainView view =
                PlainView.of(beanClass, bean, "rsocket", Audience.CLIENT, EntryMethodInvokerRegistry.in(context));
        if (!RSocketMethods.belongToStomp(context)) {
            methods.forEach(view::methodFor);
        }
        beanClassesByView.put(view.object().getClass(), beanClass);
        return view.object();
    }
}
