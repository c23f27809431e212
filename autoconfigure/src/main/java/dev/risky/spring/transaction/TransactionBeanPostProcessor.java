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
 * and operator give way to ones that roll back on an Err. A class of the application's own stays, since it may be injected
 * by that class.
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

    static void listenTo(AbstractPlatformTransactionManager manager) {
        if (!manager.getTransactionExecutionListeners().contains(LateDoom.Listener.INSTANCE)) {
            // The application may have given it a list that cannot be added to.
            List<TransactionExecutionListener> listeners = new ArrayList<>(manager.getTransactionExecutionListeners());
            listeners.add(0, LateDoom.Listener.INSTANCE);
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
