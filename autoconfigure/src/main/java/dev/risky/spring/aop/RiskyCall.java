package dev.risky.spring.aop;

import dev.risky.ErrException;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.Causes;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** What {@link Risky} does around one call, whether an aspect, a facade or a client makes it. */
final class RiskyCall {
    private RiskyCall() {}

    static @Nullable Object advise(@Nullable MethodPlan plan, RestOfCall rest) throws Throwable {
        if (plan == null || !plan.isRisky()) {
            return rest.proceed();
        }
        long start = plan.calls.start();
        Object returned;
        try {
            returned = rest.proceed();
        } catch (Throwable thrown) {
            return plan.asReturned(recover(plan, start, thrown));
        }
        if (plan.isAsync() && returned != null) {
            return Stages.follow(
                    (CompletionStage<?>) returned,
                    (value, failure) -> failure == null ? count(plan, start, value) : convert(plan, start, failure),
                    () -> plan.calls.thrown(start));
        }
        return count(plan, start, returned);
    }

    /** For an exception on the caller's own thread, whose interrupt flag is ours to keep. */
    private static Result<?, ?> recover(MethodPlan plan, long start, Throwable thrown) throws Throwable {
        Result<?, ?> err = convert(plan, start, thrown);
        // An InterruptedException inside a future's wrapper belongs to another thread.
        if (Causes.of(thrown)
                .takeWhile(link -> !(link instanceof ExecutionException
                        || link instanceof CompletionException
                        || link instanceof ErrException))
                .anyMatch(InterruptedException.class::isInstance)) {
            Thread.currentThread().interrupt();
        }
        return err;
    }

    private static Result<?, ?> convert(MethodPlan plan, long start, Throwable thrown) throws Throwable {
        Result<?, ?> err;
        try {
            err = plan.convert(thrown);
        } catch (Throwable rethrown) {
            plan.calls.thrown(start);
            throw rethrown;
        }
        plan.calls.err(start, err.unwrapErr());
        return err;
    }

    private static @Nullable Object count(MethodPlan plan, long start, @Nullable Object returned) {
        if (returned instanceof Result.Ok<?, ?>) {
            plan.calls.ok(start);
        } else if (returned instanceof Result.Err<?, ?> err) {
            plan.calls.err(start, err.error());
        } else {
            plan.calls.thrown(start);
        }
        return plan.present(returned);
    }
}
