package dev.risky.spring.aop;

import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.plan.CallState;
import dev.risky.spring.plan.MethodPlans;
import dev.risky.spring.plan.ReturnShape;
import java.lang.reflect.Method;
import java.util.Optional;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;

/** Teaches one kind of Spring's advice what an Err means. It takes that advice's place, in each method that may give one. */
@Internal
public interface Guard {

    /** Runs Spring's advice for one call. */
    @FunctionalInterface
    interface Guarded {
        @Nullable
        Object invoke(MethodInvocation call, CallState state) throws Throwable;
    }

    boolean guards(Advice advice);

    /** Asked once for each method, with advice that this {@link #guards}. */
    Guarded guard(Advice advice, MethodPlans plans);

    /** What cannot be guaranteed for a method that has this advice, and whose type spells out a Result. */
    Optional<Misuse> shortfall(Advice advice, Method method, Class<?> beanClass, ReturnShape shape);

    /** Where the orders of two guards' advice tie, that of the greater depth goes inside. */
    int depth();
}
