package dev.risky.spring.plan;

import dev.risky.spring.Internal;
import org.jspecify.annotations.Nullable;

/** Proceeds with the rest of a call, whether the call is an aspect's join point or an interceptor's invocation. */
@Internal
@FunctionalInterface
public interface RestOfCall {
    @Nullable
    Object proceed() throws Throwable;
}
