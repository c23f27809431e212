package dev.risky.spring.aop;

import dev.risky.Result;
import dev.risky.spring.Causes;
import dev.risky.spring.Internal;
import dev.risky.spring.plan.ReturnShape;
import java.util.function.Predicate;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;

/** Shows a piece of advice an exception in place of a Result, and gives the caller that very Result back. */
@Internal
public final class ErrAsException {

    private ErrAsException() {}

    /** Runs the advice, to which each Result that passes the test is a failure. */
    public static @Nullable Object invoke(
            MethodInterceptor advice, MethodInvocation call, ReturnShape shape, Predicate<Result<?, ?>> fails)
            throws Throwable {
        Object returned;
        try {
            returned = advice.invoke(new Rerouted(call, rest -> show(rest.proceed(), shape, fails)));
        } catch (RuntimeException thrown) {
            return shape.fit(shownBy(thrown));
        }
        Object followed = shape.follow(returned, (value, failure) -> failure == null ? value : shownBy(failure));
        // On a hit for a declared CompletionStage, Spring's cache gives just the content.
        return followed == null ? null : shape.fit(followed);
    }

    private static @Nullable Object show(@Nullable Object returned, ReturnShape shape, Predicate<Result<?, ?>> fails)
            throws Throwable {
        ReturnShape.Handler raise = (value, failure) -> {
            if (failure != null) {
                throw failure;
            }
            if (value != null && ReturnShape.peek(value) instanceof Result<?, ?> result && fails.test(result)) {
                throw new Shown(value);
            }
            return value;
        };
        // Advice expects a failure inside a future only where one is declared.
        return shape.follow(shape.isLater() ? returned : raise.next(returned, null), raise);
    }

    /** Some advice wraps what it sees. */
    private static Object shownBy(Throwable thrown) throws Throwable {
        return Causes.of(thrown)
                .filter(Shown.class::isInstance)
                .map(link -> ((Shown) link).returned)
                .findFirst()
                .orElseThrow(() -> thrown);
    }

    private static final class Shown extends RuntimeException {

        private static final long serialVersionUID = 1L;

        @SuppressWarnings("serial") // It never leaves the call.
        private final Object returned;

        Shown(Object returned) {
            super(
                    "The method gave a Result that counts as a failure here. Its caller gets that Result.",
                    null,
                    false,
                    false);
            this.returned = returned;
        }
    }
}
