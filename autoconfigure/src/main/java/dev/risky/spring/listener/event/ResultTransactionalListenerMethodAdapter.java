package dev.risky.spring.listener.event;

import dev.risky.spring.listener.ListenerMethodInvoker;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationListener;
import org.springframework.transaction.event.TransactionalApplicationListenerMethodAdapter;

/** The listener of a {@code @TransactionalEventListener} that may return a Result. */
final class ResultTransactionalListenerMethodAdapter extends TransactionalApplicationListenerMethodAdapter {

    private final ListenerMethodInvoker edge;

    private ResultTransactionalListenerMethodAdapter(
            String beanName, Class<?> type, Method method, ListenerMethodInvoker edge) {
        super(beanName, type, method);
        this.edge = edge;
    }

    /** The return type keeps callers from loading this class in an application without spring-tx. */
    static ApplicationListener<?> of(String beanName, Class<?> type, Method method, ListenerMethodInvoker edge) {
        return new ResultTransactionalListenerMethodAdapter(beanName, type, method, edge);
    }

    @Override
    protected @Nullable Object doInvoke(Object... arguments) {
        return edge.call(() -> super.doInvoke(arguments));
    }
}
