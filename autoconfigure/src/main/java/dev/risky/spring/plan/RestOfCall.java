package dev.risky.spring.plan;

import dev.risky.spring.Internal;
import org.jspecify.annotations.Nullable;

/** The rest of a call, whether an aspect or a plain interceptor holds it. */
@Internal
@FunctionalInterface
public interface RestOfCall {
    @Nullable
    Object proceed() throws Throwable;
}
