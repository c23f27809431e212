package dev.risky.spring.aop;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.Causes;
import dev.risky.spring.Internal;
import dev.risky.spring.returns.ResultWrappers;
import dev.risky.spring.returns.ReturnShape;
import dev.risky.spring.returns.ThrownErrMarker;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;

/**
 * Invokes another library's advice so that the advice sees an exception in place of a Result, while the caller still
 * gets the original Result.
 */
@Internal
public final class ErrAsExceptionInvoker {

    /**
     * Stands in for a Result. The exception holds its Result, because a cache hands the exception of one load to every
     * caller that waited for that load. It has no stack trace, and its message reveals nothing about the error.
     */
    private static final class WithheldResultException extends RuntimeException implements ReturnShape.ErrSignal {
        private static final long serialVersionUID = 1L;

        private final Result<?, ?> result;

        WithheldResultException(Result<?, ?> result) {
            super("The method gave a Result that is no success. Its caller gets that Result.", null, false, false);
            this.result = result;
        }
    }

    private final ReturnShape shape;
    private final Function<Result<?, ?>, @Nullable RuntimeException> failures;

    /**
     * Maps the exception of each attempt to the value that it stands for, because a retry may give up with any of them.
     * The keys are weak, since a Mono may be subscribed to for as long as the application runs.
     */
    private @Nullable Map<Throwable, Object> substitutions;

    /**
     * Creates the invoker for one call.
     *
     * @param failures gives the exception that the advice sees for a Result, or null if the advice should treat that
     *     Result as a success
     */
    ErrAsExceptionInvoker(ReturnShape shape, Function<Result<?, ?>, @Nullable RuntimeException> failures) {
        this.shape = shape;
        this.failures = failures;
    }

    /** Invokes advice that only needs to know that the call did not succeed. */
    public static @Nullable Object withhold(
            MethodInterceptor advice, MethodInvocation call, ReturnShape shape, Predicate<Result<?, ?>> isFailure)
            throws Throwable {
        return new ErrAsExceptionInvoker(
                        shape, result -> isFailure.test(result) ? new WithheldResultException(result) : null)
                .invoke(advice, call);
    }

    @Nullable
    Object invoke(MethodInterceptor advice, MethodInvocation call) throws Throwable {
        Object returned;
        try {
            returned = advice.invoke(new InterceptedMethodInvocation(call, this::proceed));
        } catch (RuntimeException thrown) {
            Object original = originalValueOf(thrown);
            return original instanceof Result<?, ?> result ? ThrownErrMarker.wrap(shape, result) : shape.wrap(original);
        }
        Object followed =
                shape.follow(returned, (value, failure) -> failure == null ? value : originalValueOf(failure));
        // On a cache hit for a declared CompletionStage, Spring's cache advice returns the bare content, which must be
        // wrapped again.
        return followed == null ? null : shape.wrap(followed);
    }

    /**
     * Replaces a failing Result with its exception. Advice expects the failure inside a future only if the method
     * declares a future and did not throw; in every other case the exception is thrown directly.
     */
    private @Nullable Object proceed(MethodInvocation rest) throws Throwable {
        if (shape.isLazy()) {
            ThrownErrMarker.forget();
        }
        Object returned = rest.proceed();
        try {
            throwIfFailure(ThrownErrMarker.inMonoOf(shape));
        } catch (RuntimeException substitution) {
            ThrownErrMarker.discard(returned);
            throw substitution;
        }
        boolean failsLater = shape.isLater() && !ThrownErrMarker.isIn(returned);
        return shape.followValue(failsLater ? returned : throwIfFailure(returned), this::throwIfFailure);
    }

    private @Nullable Object throwIfFailure(@Nullable Object value) {
        RuntimeException substitution =
                ResultWrappers.peek(value) instanceof Result<?, ?> result ? failures.apply(result) : null;
        if (substitution instanceof WithheldResultException && value instanceof Result<?, ?>) {
            // This exception holds the whole value itself.
            throw substitution;
        }
        if (substitution != null) {
            synchronized (this) {
                if (substitutions == null) {
                    substitutions = new WeakHashMap<>();
                }
                substitutions.put(substitution, requireNonNull(value));
            }
            throw substitution;
        }
        return value;
    }

    /**
     * Returns the value that the exception stands in for, or rethrows an unrelated exception. The causes are searched
     * too, because some advice wraps the exception that it sees.
     */
    private Object originalValueOf(Throwable thrown) throws Throwable {
        return Causes.of(thrown)
                .map(this::valueOf)
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow(() -> thrown);
    }

    private synchronized @Nullable Object valueOf(Throwable link) {
        Object own = substitutions == null ? null : substitutions.get(link);
        return own == null && link instanceof WithheldResultException withheld ? withheld.result : own;
    }
}
