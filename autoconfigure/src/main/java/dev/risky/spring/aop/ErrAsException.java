package dev.risky.spring.aop;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.Causes;
import dev.risky.spring.Internal;
import dev.risky.spring.plan.Carriers;
import dev.risky.spring.plan.ReturnShape;
import dev.risky.spring.plan.ThrownErr;
import java.util.function.Function;
import java.util.function.Predicate;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;

/** Shows a piece of advice an exception in place of a Result, and gives the caller that very Result back. */
@Internal
public final class ErrAsException {

    private record Shown(
            RuntimeException exception,
            Object returned,
            @Nullable Shown earlier) {}

    /**
     * Holds its Result, since a cache hands the exception of one load to every caller that waited for that load. It has
     * no stack trace, and its message says nothing of the error.
     */
    private static final class WithheldResultException extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private final Result<?, ?> result;

        WithheldResultException(Result<?, ?> result) {
            super("The method gave a Result that is no success. Its caller gets that Result.", null, false, false);
            this.result = result;
        }
    }

    private final ReturnShape shape;
    private final Function<Result<?, ?>, @Nullable RuntimeException> failures;

    /** Of every try, since a retry may give up with any of their exceptions. */
    private volatile @Nullable Shown last;

    private ErrAsException(ReturnShape shape, Function<Result<?, ?>, @Nullable RuntimeException> failures) {
        this.shape = shape;
        this.failures = failures;
    }

    /** Runs the advice. The function gives the exception that it sees for a Result, or null if that is no failure to it. */
    public static @Nullable Object invoke(
            MethodInterceptor advice,
            MethodInvocation call,
            ReturnShape shape,
            Function<Result<?, ?>, @Nullable RuntimeException> failures)
            throws Throwable {
        return new ErrAsException(shape, failures).run(advice, call);
    }

    /** As {@link #invoke}, for advice that only needs to know that the call did not succeed. */
    public static @Nullable Object withhold(
            MethodInterceptor advice, MethodInvocation call, ReturnShape shape, Predicate<Result<?, ?>> isFailure)
            throws Throwable {
        return invoke(
                advice, call, shape, result -> isFailure.test(result) ? new WithheldResultException(result) : null);
    }

    private @Nullable Object run(MethodInterceptor advice, MethodInvocation call) throws Throwable {
        Object returned;
        try {
            returned = advice.invoke(new Rerouted(call, rest -> show(rest.proceed())));
        } catch (RuntimeException thrown) {
            return shape.fit(shownBy(thrown));
        }
        Object followed = shape.follow(returned, (value, failure) -> failure == null ? value : shownBy(failure));
        // On a hit for a declared CompletionStage, Spring's cache gives just the content.
        return followed == null ? null : shape.fit(followed);
    }

    /** Advice expects a failure inside a future only where one is declared, and the method did not throw. */
    private @Nullable Object show(@Nullable Object returned) throws Throwable {
        return shape.follow(
                shape.isLater() && !ThrownErr.isIn(returned) ? returned : raise(returned, null), this::raise);
    }

    private @Nullable Object raise(@Nullable Object value, @Nullable Throwable failure) throws Throwable {
        if (failure != null) {
            throw failure;
        }
        RuntimeException shown = Carriers.peek(value) instanceof Result<?, ?> result ? failures.apply(result) : null;
        if (shown != null) {
            synchronized (this) {
                last = new Shown(shown, requireNonNull(value), last);
            }
            throw shown;
        }
        return value;
    }

    /** Some advice wraps what it sees. */
    @SuppressWarnings("ReferenceEquality")
    private Object shownBy(Throwable thrown) throws Throwable {
        for (Shown shown = last; shown != null; shown = shown.earlier()) {
            RuntimeException exception = shown.exception();
            if (Causes.of(thrown).anyMatch(link -> link == exception)) {
                return shown.returned();
            }
        }
        return Causes.of(thrown)
                .filter(WithheldResultException.class::isInstance)
                .map(link -> ((WithheldResultException) link).result)
                .findFirst()
                .orElseThrow(() -> thrown);
    }
}
