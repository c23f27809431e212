package dev.risky.spring.listener.event;

import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.entry.EntryMethodInvoker;
import dev.risky.spring.entry.EntryMethodInvokerRegistry;
import dev.risky.spring.listener.ListenerMethods;
import dev.risky.spring.plan.MethodDeclarations;
import dev.risky.spring.returns.PlainTypes;
import dev.risky.spring.returns.ReturnShape;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryAware;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ApplicationListenerMethodAdapter;
import org.springframework.context.event.DefaultEventListenerFactory;
import org.springframework.context.event.EventListenerFactory;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.AnnotationAwareOrderComparator;

/**
 * Creates the listener of a method that may return a Result. It asks the factory that would otherwise have been used, and
 * replaces Spring's two listener classes by subclasses. A listener of any other class cannot be adapted.
 */
final class ResultEventListenerFactory implements EventListenerFactory, BeanFactoryAware, Ordered {

    private static final String TRANSACTIONAL =
            "org.springframework.transaction.event.TransactionalApplicationListenerMethodAdapter";

    private ListableBeanFactory beans;

    @SuppressWarnings("NullAway.Init") // Spring creates this before it can inject anything.
    ResultEventListenerFactory() {}

    @Override
    public void setBeanFactory(BeanFactory beanFactory) {
        beans = (ListableBeanFactory) beanFactory;
    }

    @Override
    public boolean supportsMethod(Method method) {
        return ListenerMethods.mayReturnResult(method);
    }

    @Override
    public ApplicationListener<?> createApplicationListener(String beanName, Class<?> type, Method method) {
        ApplicationListener<?> listener =
                nextFor(MethodDeclarations.specific(method, type)).createApplicationListener(beanName, type, method);
        EntryMethodInvokerRegistry invokers = EntryMethodInvokerRegistry.in(beans);
        EntryMethodInvoker invoker = invokers.of("event", type, method);
        if (invoker == null) {
            return listener;
        }
        if (listener.getClass() == ApplicationListenerMethodAdapter.class) {
            return new ResultApplicationListenerMethodAdapter(beanName, type, method, invoker);
        }
        if (listener.getClass().getName().equals(TRANSACTIONAL)) {
            return ResultTransactionalListenerMethodAdapter.of(beanName, type, method, invoker);
        }
        if (PlainTypes.resultIn(ReturnShape.returnType(method, type)) != null) {
            invokers.refuse(
                    type,
                    method,
                    new Misuse(
                            "it is called by a " + listener.getClass().getName()
                                    + ", which takes an Err for a success.",
                            ListenerMethods.UNWRAP));
        }
        return listener;
    }

    private EventListenerFactory nextFor(Method method) {
        return beans.getBeansOfType(EventListenerFactory.class, false, false).values().stream()
                .filter(factory -> !(factory instanceof ResultEventListenerFactory) && factory.supportsMethod(method))
                .min(AnnotationAwareOrderComparator.INSTANCE)
                .orElseGet(DefaultEventListenerFactory::new);
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    private static final class ResultApplicationListenerMethodAdapter extends ApplicationListenerMethodAdapter {

        private final EntryMethodInvoker invoker;

        ResultApplicationListenerMethodAdapter(
                String beanName, Class<?> type, Method method, EntryMethodInvoker invoker) {
            super(beanName, type, method);
            this.invoker = invoker;
        }

        @Override
        protected @Nullable Object doInvoke(Object... arguments) {
            return invoker.call(() -> super.doInvoke(arguments));
        }
    }
}
