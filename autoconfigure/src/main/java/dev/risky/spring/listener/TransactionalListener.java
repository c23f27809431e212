package dev.risky.spring.listener;

import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationListener;
import org.springframework.transaction.event.TransactionalApplicationListenerMethodAdapter;

/** The listener of a {@code @TransactionalEventListener} that may give a Result. */
final class TransactionalListener extends TransactionalApplicationListenerMethodAdapter {

    private final Edge edge;

    private TransactionalListener(String beanName, Class<?> type, Method method, Edge edge) {
        super(beanName, type, method);
        this.edge = edge;
    }

    /** Its type is one that every application has, so that this class is loaded only when it is needed. */
    static ApplicationListener<?> of(String beanName, Class<?> type, Method method, Edge edge) {
        return new TransactionalListener(beanName, type, method, edge);
    }

    @Override
    protected @Nullable Object doInvoke(Object... arguments) {
        return edge.call(() -> super.doInvoke(arguments));
    }
}
