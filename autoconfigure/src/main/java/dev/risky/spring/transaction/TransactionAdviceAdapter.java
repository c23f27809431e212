package dev.risky.spring.transaction;

import static java.util.Objects.requireNonNull;

import dev.risky.annotation.CommitOnErr;
import dev.risky.spring.aop.AdvisedMethod;
import dev.risky.spring.aop.ResultAdviceAdapter;
import dev.risky.spring.aop.ResultAdviceAdapter.Kind;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.MethodPlanRegistry;
import dev.risky.spring.returns.PlainTypes;
import dev.risky.spring.returns.ReturnShape;
import java.util.List;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryAware;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.ReactiveTransactionManager;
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
        if (attribute == null) {
            return;
        }
        if (hidesReactiveType(method) && hasManager(attribute, ReactiveTransactionManager.class)) {
            method.refuse(
                    "its Result hides the reactive type that a reactive transaction needs, so Spring would refuse each call.",
                    "Declare Mono<Result<T, E>>, with a List for several values; or a plain Flux<T>, and end with unwrap().",
                    "Transactional");
        }
        if (!mayWrite(attribute)) {
            return;
        }
        ReturnShape shape = method.shape();
        if (shape != null && !shape.isLater()) {
            return;
        }
        if (method.hasOpaqueWrapper()
                || (method.isReactive()
                        && (shape == null || shape.isLazy())
                        && !hasManager(attribute, PlatformTransactionManager.class))) {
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

    /**
     * Returns whether only the method's plain type is reactive, as for {@code Result<Flux<T>, E>}.
     * {@code TransactionAspectSupport.invokeWithinTransaction} looks at the declared type.
     */
    private static boolean hidesReactiveType(AdvisedMethod method) {
        ResolvableType plain = PlainTypes.of(ReturnShape.returnType(method.method(), method.beanClass()));
        return !method.isReactive()
                && ReactiveAdapterRegistry.getSharedInstance().getAdapter(plain.toClass()) != null;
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
     * Returns whether the method uses a manager of this type. Only bean definitions are read, because no
     * bean may be created yet.
     */
    private boolean hasManager(TransactionAttribute attribute, Class<? extends TransactionManager> type) {
        ConfigurableListableBeanFactory factory = requireNonNull(beans);
        List<String> managers = List.of(factory.getBeanNamesForType(TransactionManager.class, true, false));
        String named = attribute.getQualifier();
        return managers.stream()
                .filter(name -> StringUtils.hasText(named)
                        ? name.equals(named)
                        : managers.size() == 1
                                || (factory.containsBeanDefinition(name)
                                        && factory.getBeanDefinition(name).isPrimary()))
                .anyMatch(name -> factory.isTypeMatch(name, type));
    }

    private static boolean mayWrite(TransactionAttribute attribute) {
        return !attribute.isReadOnly()
                && attribute.getPropagationBehavior() != TransactionDefinition.PROPAGATION_NOT_SUPPORTED
                && attribute.getPropagationBehavior() != TransactionDefinition.PROPAGATION_NEVER;
    }
}
