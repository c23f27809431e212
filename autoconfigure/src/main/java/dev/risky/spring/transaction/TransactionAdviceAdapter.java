package dev.risky.spring.transaction;

import static java.util.Objects.requireNonNull;

import dev.risky.annotation.CommitOnErr;
import dev.risky.spring.aop.AdvisedMethod;
import dev.risky.spring.aop.ResultAdviceAdapter;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.MethodPlanRegistry;
import dev.risky.spring.returns.ReturnShape;
import java.util.List;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryAware;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.interceptor.TransactionAttribute;
import org.springframework.transaction.interceptor.TransactionInterceptor;
import org.springframework.util.StringUtils;

/**
 * Adapts Spring's transaction advice so that an Err rolls back, and reports at start-up the methods where it cannot.
 */
final class TransactionAdviceAdapter implements ResultAdviceAdapter, BeanFactoryAware {

    private static final String ASYNC = "org.springframework.scheduling.annotation.Async";

    private @Nullable ConfigurableListableBeanFactory beans;

    @Override
    public void setBeanFactory(BeanFactory beanFactory) {
        beans = (ConfigurableListableBeanFactory) beanFactory;
    }

    @Override
    public boolean supports(Advice advice, BeanFactory beans) {
        return advice instanceof TransactionInterceptor;
    }

    @Override
    public MethodInterceptor adapt(MethodInterceptor advice, MethodPlan plan, MethodPlanRegistry plans) {
        return call -> TransactionalCall.run((TransactionInterceptor) advice, call, ResultAdviceAdapter.stateOf(call));
    }

    @Override
    public void validate(Advice advice, AdvisedMethod method) {
        TransactionAttribute attribute =
                TransactionalCall.attributeOf((TransactionInterceptor) advice, method.method(), method.beanClass());
        if (attribute == null || !mayWrite(attribute)) {
            return;
        }
        ReturnShape shape = method.shape();
        if (shape != null && !shape.isLater()) {
            return;
        }
        if (method.hasOpaqueWrapper()
                || (method.isReactive() && (shape == null || shape.isLazy()) && !hasBlockingManager(attribute))) {
            validateRollback(attribute, method);
        } else if (!method.has(ASYNC) && !method.has(CommitOnErr.class.getName())) {
            // Warn and do not refuse, because a failure that arrives later does not roll back in plain Spring either.
            method.advise(
                    "its transaction ends when it returns, so an Err that comes later cannot roll back.",
                    "Return the Result itself, make the method @Async, or use a ReactiveTransactionManager. If its writes may stay, say so with @CommitOnErr.");
        }
    }

    @Override
    public Kind kind() {
        return Kind.TRANSACTION;
    }

    private static void validateRollback(TransactionAttribute attribute, AdvisedMethod method) {
        if (method.shape() == null) {
            method.refuse(
                    "Risky cannot see into its "
                            + method.method().getReturnType().getSimpleName() + ", so an Err is committed like an Ok.",
                    "Put the transaction on a method that returns the Result itself, or a Mono of it. To fail a stream at its first Err, map it with Result::unwrap.",
                    "Transactional");
        } else if (!attribute.rollbackOn(ReactiveTransactionalCall.ROLL_BACK)) {
            method.refuse(
                    "its noRollbackFor names every Error, so nothing can make its reactive transaction roll back.",
                    "Name exceptions only.",
                    "Transactional");
        }
    }

    /**
     * Returns whether the method uses a {@link PlatformTransactionManager}. Only bean definitions are read, because no
     * bean may be created yet.
     */
    private boolean hasBlockingManager(TransactionAttribute attribute) {
        ConfigurableListableBeanFactory factory = requireNonNull(beans);
        List<String> managers = List.of(factory.getBeanNamesForType(TransactionManager.class, true, false));
        String named = attribute.getQualifier();
        return managers.stream()
                .filter(name -> StringUtils.hasText(named)
                        ? name.equals(named)
                        : managers.size() == 1
                                || (factory.containsBeanDefinition(name)
                                        && factory.getBeanDefinition(name).isPrimary()))
                .anyMatch(name -> factory.isTypeMatch(name, PlatformTransactionManager.class));
    }

    private static boolean mayWrite(TransactionAttribute attribute) {
        return !attribute.isReadOnly()
                && attribute.getPropagationBehavior() != TransactionDefinition.PROPAGATION_NOT_SUPPORTED
                && attribute.getPropagationBehavior() != TransactionDefinition.PROPAGATION_NEVER;
    }
}
