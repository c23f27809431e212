package dev.risky.spring.listener;

import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.plan.Declarations;
import dev.risky.spring.plan.ReturnShape;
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

/** Has the factory that is next in line make the listener of a method that may give a Result, and takes the place of Spring's own. */
final class EventListeners implements EventListenerFactory, BeanFactoryAware, Ordered {

    private static final String TRANSACTIONAL =
            "org.springframework.transaction.event.TransactionalApplicationListenerMethodAdapter";

    private ListableBeanFactory beans;

    @SuppressWarnings("NullAway.Init") // This is made before anything can be injected.
    EventListeners() {}

    @Override
    public void setBeanFactory(BeanFactory beanFactory) {
        beans = (ListableBeanFactory) beanFactory;
    }

    @Override
    public boolean supportsMethod(Method method) {
        Class<?> owner = method.getDeclaringClass();
        return ReturnShape.of(method, owner) != null || ReturnShape.hidesResult(method, owner);
    }

    @Override
    public ApplicationListener<?> createApplicationListener(String beanName, Class<?> type, Method method) {
        ApplicationListener<?> springs =
                nextFor(Declarations.specific(method, type)).createApplicationListener(beanName, type, method);
        Edges edges = Edges.in(beans);
        Edge edge = edges.of("event", type, method);
        if (edge == null) {
            return springs;
        }
        if (springs.getClass() == ApplicationListenerMethodAdapter.class) {
            return new Immediate(beanName, type, method, edge);
        }
        if (springs.getClass().getName().equals(TRANSACTIONAL)) {
            return TransactionalListener.of(beanName, type, method, edge);
        }
        if (edge.namesResult()) {
            edges.refuse(
                    type,
                    method,
                    new Misuse(
                            "it is called by a " + springs.getClass().getName() + ", which takes an Err for a success.",
                            OtherCallers.UNWRAP));
        }
        return springs;
    }

    private EventListenerFactory nextFor(Method method) {
        return beans.getBeansOfType(EventListenerFactory.class, false, false).values().stream()
                .filter(factory -> !(factory instanceof EventListeners) && factory.supportsMethod(method))
                .min(AnnotationAwareOrderComparator.INSTANCE)
                .orElseGet(DefaultEventListenerFactory::new);
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    private static final class Immediate extends ApplicationListenerMethodAdapter {

        private final Edge edge;

        Immediate(String beanName, Class<?> type, Method method, Edge edge) {
            super(beanName, type, method);
            this.edge = edge;
        }

        @Override
        protected @Nullable Object doInvoke(Object... arguments) {
            return edge.call(() -> super.doInvoke(arguments));
        }
    }
}
