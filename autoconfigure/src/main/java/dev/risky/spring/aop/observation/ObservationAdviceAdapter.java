package dev.risky.spring.aop.observation;

import static org.springframework.beans.factory.config.BeanDefinition.ROLE_INFRASTRUCTURE;

import dev.risky.Result;
import dev.risky.spring.aop.ErrAsExceptionAdviceAdapter;
import dev.risky.spring.aop.InterceptedMethodInvocation;
import dev.risky.spring.plan.MethodDeclarations;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.MethodPlanRegistry;
import dev.risky.spring.returns.ResultWrappers;
import dev.risky.spring.returns.ReturnShape;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Role;

/**
 * Adapts Micrometer's aspects, so that they see a 5xx Err as an exception, and derive tags from an Ok's value and never
 * from a Result.
 */
@Lazy
@Role(ROLE_INFRASTRUCTURE)
final class ObservationAdviceAdapter extends ErrAsExceptionAdviceAdapter {

    /**
     * The annotations that derive a tag from a method's return value. Each name is also a prefix of the name of its
     * repeatable container.
     */
    private static final List<String> VALUE_TAGS = List.of("MeterTag", "ObservationKeyValue");

    ObservationAdviceAdapter() {
        super("io.micrometer.", true);
    }

    @Override
    public MethodInterceptor adapt(MethodInterceptor advice, MethodPlan plan, MethodPlanRegistry plans) {
        boolean tagsByValue = MethodDeclarations.annotations(plan.method()).stream()
                .anyMatch(annotation ->
                        VALUE_TAGS.stream().anyMatch(annotation.getType().getSimpleName()::startsWith));
        // Micrometer's aspects do not subscribe to a Mono, so they never see the Result inside one.
        return super.adapt(
                tagsByValue && !plan.shape().isLazy() ? call -> showPlainValue(advice, call, plan.shape()) : advice,
                plan,
                plans);
    }

    /**
     * Gives the advice an Ok's value, and the caller the original Result. For a 4xx Err the advice gets null, which is
     * also the value that it derives tags from after an exception.
     */
    private static @Nullable Object showPlainValue(MethodInterceptor advice, MethodInvocation call, ReturnShape shape)
            throws Throwable {
        AtomicReference<@Nullable Object> given = new AtomicReference<>();
        Object observed = advice.invoke(new InterceptedMethodInvocation(call, rest -> {
            Object returned = shape.followValue(rest.proceed(), value -> {
                given.set(value);
                return value;
            });
            return ResultWrappers.map(
                    returned,
                    value -> value instanceof Result<?, ?> result
                            ? result.toOptional().orElse(null)
                            : value);
        }));
        return shape.isLater() || !shape.namesResult()
                ? shape.followValue(observed, plain -> given.get())
                : given.get();
    }
}
