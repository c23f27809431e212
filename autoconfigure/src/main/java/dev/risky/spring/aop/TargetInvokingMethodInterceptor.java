package dev.risky.spring.aop;

import dev.risky.spring.plan.CallState;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.returns.ThrownErrMarker;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;

/**
 * Invokes the target method at the end of an advisor chain, and turns an early return into a returned Err before any
 * other advice sees it.
 *
 * <p>The call uses a method handle. The reflection in {@code AopUtils.invokeJoinpointUsingReflection} would wrap each
 * early return in an {@code InvocationTargetException}, and so fill in the stack trace that {@code orReturn()} exists
 * to avoid.
 */
final class TargetInvokingMethodInterceptor implements MethodInterceptor {
    private final MethodPlan plan;
    private final @Nullable MethodHandle handle;

    TargetInvokingMethodInterceptor(MethodPlan plan) {
        this.plan = plan;
        this.handle = handleOf(plan.method());
    }

    @Override
    public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
        return plan.proceed(() -> plan.shape().isLazy() ? assemble(invocation) : plan.runBody(() -> call(invocation)));
    }

    private @Nullable Object assemble(MethodInvocation invocation) throws Throwable {
        CallState state = CallStateMethodInterceptor.stateOf(invocation);
        if (state != null) {
            state.startBody();
        }
        Object publisher = plan.runBody(() -> call(invocation));
        // The body did not throw, whatever a recursive call inside it did.
        ThrownErrMarker.forget();
        return publisher;
    }

    private @Nullable Object call(MethodInvocation invocation) throws Throwable {
        Object target = invocation.getThis();
        // A repository's target lacks the methods of its interface.
        return handle == null || !plan.method().getDeclaringClass().isInstance(target)
                ? invocation.proceed()
                : (Object) handle.invokeExact(target, invocation.getArguments());
    }

    private static @Nullable MethodHandle handleOf(Method method) {
        try {
            return KotlinDetector.isSuspendingFunction(method) || !method.trySetAccessible()
                    ? null
                    : MethodHandles.lookup()
                            .unreflect(method)
                            .asFixedArity()
                            .asType(MethodType.genericMethodType(method.getParameterCount() + 1))
                            .asSpreader(Object[].class, method.getParameterCount());
        } catch (IllegalAccessException impossible) {
            throw new IllegalStateException("Already made accessible: " + method, impossible);
        }
    }
}
