package dev.risky.spring.transaction;

import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.PriorityOrdered;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.reactive.TransactionalOperator;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Prepares the application's transaction beans for Errs. Each manager gets Risky's listeners, and Spring's own template
 * and operator are replaced with versions that roll back on an Err. An application's own subclass or implementation is
 * not replaced, because it may be injected by its class.
 */
final class TransactionBeanPostProcessor implements BeanPostProcessor, PriorityOrdered {

    @Override
    public Object postProcessBeforeInitialization(Object bean, String beanName) {
        if (bean instanceof AbstractPlatformTransactionManager manager) {
            listenTo(manager);
        } else if (bean.getClass() == TransactionTemplate.class) {
            TransactionTemplate template = (TransactionTemplate) bean;
            PlatformTransactionManager manager = template.getTransactionManager();
            return manager == null ? bean : new ResultTransactionTemplate(manager, template);
        } else if (bean instanceof TransactionalOperator operator
                && bean.getClass().getPackage() == TransactionalOperator.class.getPackage()) {
            return new ResultTransactionalOperator(operator);
        }
        return bean;
    }

    private static void listenTo(AbstractPlatformTransactionManager manager) {
        if (!manager.getTransactionExecutionListeners()
                .contains(LateRollbackTransactionSynchronization.Listener.INSTANCE)) {
            // Copy the listeners, because the application may have given the manager an unmodifiable list.
            List<TransactionExecutionListener> listeners = new ArrayList<>(manager.getTransactionExecutionListeners());
            listeners.add(0, LateRollbackTransactionSynchronization.Listener.INSTANCE);
            listeners.add(UnexpectedRollbackListener.INSTANCE);
            if (manager.getTransactionSynchronization() == AbstractPlatformTransactionManager.SYNCHRONIZATION_NEVER) {
                listeners.add(0, UnsynchronizedTransactionListener.INSTANCE);
            }
            manager.setTransactionExecutionListeners(listeners);
        }
    }

    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }
}
