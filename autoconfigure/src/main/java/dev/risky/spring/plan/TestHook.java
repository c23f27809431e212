package dev.risky.spring.plan;

import dev.risky.spring.Internal;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.returns.ReturnShape;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * Lets {@code risky-test} watch the {@code @Risky} methods and replace their bodies. That jar names its implementation in
 * {@code spring.factories}. Without that jar there is no hook, and a call pays only a check for null.
 */
@Internal
public interface TestHook {

    /** Returns the hook for one method. It is asked once, when the method's plan is built. */
    OfMethod forMethod(Class<?> owner, Method method, ReturnShape shape, ErrorCatalogue catalogue);

    /** Takes part in each call of one method. */
    interface OfMethod {

        /** Runs in place of the method's body, and so inside all advice. */
        @Nullable
        Object invoke(RestOfCall body) throws Throwable;

        /** Hears of the error that a call gives its caller. */
        void onErr(Object error);
    }
}
