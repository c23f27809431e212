package dev.risky.spring.aop;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;

/**
 * Calls a bean's method through a method handle. Reflection would wrap each early return in an
 * {@code InvocationTargetException}, and so fill in the stack trace that {@code orReturn()} exists to avoid.
 */
final class DirectCall {
    private final Method method;

    /** Made at the first call, which many methods never get. Two threads may each make one. */
    private @Nullable MethodHandle handle;

    DirectCall(Method method) {
        this.method = method;
    }

    /** In place of {@code proceed()}, for the last advice of a chain. */
    @Nullable
    Object proceed(MethodInvocation invocation) throws Throwable {
        Object target = invocation.getThis();
        MethodHandle known = handle;
        if (known == null && method.trySetAccessible()) {
            known = MethodHandles.lookup()
                    .unreflect(method)
                    .asFixedArity()
                    .asType(MethodType.genericMethodType(method.getParameterCount() + 1))
                    .asSpreader(Object[].class, method.getParameterCount());
            handle = known;
        }
        // A repository's target lacks the methods of its interface.
        return known == null || !method.getDeclaringClass().isInstance(target)
                ? invocation.proceed()
                : (Object) known.invokeExact(target, invocation.getArguments());
    }
}
