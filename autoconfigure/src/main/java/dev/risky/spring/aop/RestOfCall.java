package dev.risky.spring.aop;

import org.jspecify.annotations.Nullable;

/** The rest of a call, whether AspectJ or a plain interceptor holds it. */
@FunctionalInterface
interface RestOfCall {
    @Nullable
    Object proceed() throws Throwable;
}
