package dev.risky.spring.listener.event;

import dev.risky.spring.entry.EntryMethodInvoker;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationListener;
import org.springframework.transaction.event.TransactionalApplicationListenerMethodAdapter;

/** The listener of a {@code @TransactionalEventListener} that may return a Result. */
final class ResultTransactionalListenerMethodAdapter extends TransactionalApplicationListenerMethodAdapter {

    private final EntryMethodInvoker invoker;

    private ResultTransactionalListenerMethodAdapter(
            String beanName, Class<?> type, Method method, EntryMethodInvoker invoker) {
        super(beanName, type, method);
        this.invoker = invoker;
    }

    /** The return type keeps callers from loading this class in an application without spring-tx. */
    static ApplicationListener<?> of(String beanName, Class<?> type, Method method, EntryMethodInvoker invoker) {
        return new ResultTransactionalListenerMethodAdapter(beanName, type, method, invoker);
    }

    @Override
    protected @Nullable Object doInvoke(Object... arguments) {
        return invoker.call(() -> super.doInvoke(arguments));
    }
}
