package dev.risky.spring.transaction;

import dev.risky.annotation.CommitOnErr;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.aop.Guard;
import dev.risky.spring.plan.Declarations;
import dev.risky.spring.plan.MethodPlans;
import dev.risky.spring.plan.ReturnShape;
import java.lang.reflect.Method;
import java.util.Optional;
import org.aopalliance.aop.Advice;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.PriorityOrdered;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.interceptor.TransactionAttribute;
import org.springframework.transaction.interceptor.TransactionAttributeSource;
import org.springframework.transaction.interceptor.TransactionInterceptor;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;

/** Guards Spring's transaction advice, and has each manager watch for a {@link LateDoom}. */
final class TransactionGuard implements Guard, BeanPostProcessor, PriorityOrdered {

    private static final String ASYNC = "org.springframework.scheduling.annotation.Async";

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
        return shape.isLater()
                        && mayWrite(attributeOf((TransactionInterceptor) advice, method, beanClass))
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
