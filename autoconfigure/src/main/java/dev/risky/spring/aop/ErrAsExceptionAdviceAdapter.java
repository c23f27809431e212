package dev.risky.spring.aop;

import dev.risky.ErrException;
import dev.risky.Result;
import dev.risky.spring.Internal;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.MethodPlanRegistry;
import java.util.List;
import java.util.function.Function;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.aspectj.AbstractAspectJAdvice;
import org.springframework.beans.factory.BeanFactory;

/**
 * Adapts advice that recognises a failed call by its exception, such as a retry. The advice sees an
 * {@link ErrException} for an Err, and the caller still gets the Err. The advice is matched by class name, so its
 * library need not be present.
 */
@Internal
public class ErrAsExceptionAdviceAdapter implements ResultAdviceAdapter {

    private final List<String> classPrefixes;
    private final boolean faultsOnly;

    /**
     * Creates an adapter for the advice whose class name has the given prefix.
     *
     * @param faultsOnly whether the advice sees a 4xx Err as a success, because another attempt cannot correct a
     *     caller's mistake
     */
    public ErrAsExceptionAdviceAdapter(String classPrefix, boolean faultsOnly) {
        this(List.of(classPrefix), faultsOnly);
    }

    /** Creates an adapter for the advice whose class name has any of the given prefixes. */
    protected ErrAsExceptionAdviceAdapter(List<String> classPrefixes, boolean faultsOnly) {
        this.classPrefixes = classPrefixes;
        this.faultsOnly = faultsOnly;
    }

    @Override
    public boolean supports(Advice advice, BeanFactory beans) {
        Class<?> type = advice instanceof AbstractAspectJAdvice aspect
                ? aspect.getAspectJAdviceMethod().getDeclaringClass()
                : advice.getClass();
        return classPrefixes.stream().anyMatch(type.getName()::startsWith);
    }

    @Override
    public MethodInterceptor adapt(MethodInterceptor advice, MethodPlan plan, MethodPlanRegistry plans) {
        Function<Result<?, ?>, @Nullable RuntimeException> failures = result -> result instanceof Result.Err<?, ?> err
                        && (!faultsOnly || plans.catalogue().isFault(err.error()))
                ? plans.errorReporter().asException(err, plan.name())
                : null;
        return call -> new ErrAsExceptionInvoker(plan.shape(), failures)
                .invoke(advice, new InterceptedMethodInvocation(call, rest -> plan.proceed(rest::proceed)));
    }
}
