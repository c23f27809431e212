package dev.risky.spring.transaction;

import static java.util.Objects.requireNonNull;

import dev.risky.annotation.CommitOnErr;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.aop.Guard;
import dev.risky.spring.plan.Declarations;
import dev.risky.spring.plan.MethodPlans;
import dev.risky.spring.plan.ReturnShape;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import org.aopalliance.aop.Advice;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryAware;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.PriorityOrdered;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.interceptor.TransactionAttribute;
import org.springframework.transaction.interceptor.TransactionAttributeSource;
import org.springframework.transaction.interceptor.TransactionInterceptor;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.util.StringUtils;

/** Guards Spring's transaction advice, and has each manager watch for a {@link LateDoom}. */
final class TransactionGuard implements Guard, BeanFactoryAware, BeanPostProcessor, PriorityOrdered {

    private static final String ASYNC = "org.springframework.scheduling.annotation.Async";

    private @Nullable ConfigurableListableBeanFactory beans;

    @Override
    public void setBeanFactory(BeanFactory beanFactory) {
        beans = (ConfigurableListableBeanFactory) beanFactory;
    }

    @Override
    public boolean guards(Advice advice) {
        return advice instanceof TransactionInterceptor;
    }

    @Override
    public Guarded guard(Advice advice, MethodPlans plans) {
        TransactionInterceptor springs = (TransactionInterceptor) advice;
        return (call, state) -> {
            Object target = call.getThis();
            TransactionAttribute attribute =
                    attributeOf(springs, call.getMethod(), target == null ? null : AopUtils.getTargetClass(target));
            return attribute == null
                    ? springs.invoke(call)
                    : new TransactionalCall(attribute, state).run(springs, call);
        };
    }

    /** An {@code @Async} method does its work inside its transaction, and returns a future that is complete. */
    @Override
    public Optional<Misuse> shortfall(Advice advice, Method method, Class<?> beanClass, ReturnShape shape) {
        TransactionAttribute attribute = attributeOf((TransactionInterceptor) advice, method, beanClass);
        if (shape.isLazy()) {
            return attribute == null || !mayWrite(attribute) ? Optional.empty() : lazyShortfall(attribute);
        }
        return shape.isLater()
                        && mayWrite(attribute)
                        && !Declarations.isCovered(method, beanClass, ASYNC)
                        && !Declarations.isCovered(method, beanClass, CommitOnErr.class.getName())
                ? Optional.of(
                        new Misuse(
                                "its transaction ends when it returns, so an Err that its future gives later cannot roll back.",
                                "Return the Result itself, or make the method @Async. If its writes may stay, say so with @CommitOnErr."))
                : Optional.empty();
    }

    @Override
    public int depth() {
        return 1;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String beanName) {
        if (bean instanceof AbstractPlatformTransactionManager manager) {
            LateDoom.watch(manager);
        }
        return bean;
    }

    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }

    private Optional<Misuse> lazyShortfall(TransactionAttribute attribute) {
        if (hasBlockingManager(attribute)) {
            return Optional.of(
                    new Misuse(
                            "its transaction manager is not reactive, so the transaction ends before its Mono or coroutine runs, and an Err cannot roll back.",
                            "Use a ReactiveTransactionManager, or return the Result itself from a method that does not suspend."));
        }
        return attribute.rollbackOn(ReactiveCall.ROLL_BACK)
                ? Optional.empty()
                : Optional.of(new Misuse(
                        "its noRollbackFor names every Error, so nothing can make its reactive transaction roll back.",
                        "Name exceptions only."));
    }

    /** As far as the definitions tell, since no bean may be made yet. */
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

    private static boolean mayWrite(@Nullable TransactionAttribute attribute) {
        return attribute != null
                && !attribute.isReadOnly()
                && attribute.getPropagationBehavior() != TransactionDefinition.PROPAGATION_NOT_SUPPORTED
                && attribute.getPropagationBehavior() != TransactionDefinition.PROPAGATION_NEVER;
    }

    private static @Nullable TransactionAttribute attributeOf(
            TransactionInterceptor springs, Method method, @Nullable Class<?> targetClass) {
        TransactionAttributeSource source = springs.getTransactionAttributeSource();
        return source == null ? null : source.getTransactionAttribute(method, targetClass);
    }
}
