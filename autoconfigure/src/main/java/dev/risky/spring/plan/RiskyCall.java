package dev.risky.spring.plan;

import static java.util.Objects.requireNonNull;

import dev.risky.ErrException;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.Causes;
import dev.risky.spring.Internal;
import dev.risky.spring.SafeLog;
import dev.risky.spring.report.CallLog;
import dev.risky.spring.returns.ResultWrappers;
import dev.risky.spring.returns.ReturnShape;
import dev.risky.spring.returns.ThrownErrMarker;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Converts exceptions and counts outcomes around one call of a {@link Risky} method. The aspect, facades and clients
 * all use this class.
 */
@Internal
public final class RiskyCall {
    private static final SafeLog log = SafeLog.of(RiskyCall.class);

    private RiskyCall() {}

    /** Runs the call. The state may be null for a call that has no transaction and no cache. */
    public static @Nullable Object advise(MethodPlan plan, @Nullable CallState state, RestOfCall rest)
            throws Throwable {
        MethodPlan.Converting converting = plan.converting();
        if (converting == null) {
            return rest.proceed();
        }
        MethodMeters.Calls calls = converting.calls();
        long start = calls.start();
        Object returned;
        try {
            returned = rest.proceed();
        } catch (Throwable thrown) {
            Result<?, ?> err = convert(plan, state, calls, start, thrown);
            keepInterrupt(thrown);
            return ThrownErrMarker.wrap(plan.shape(), err);
        }
        if (!plan.shape().isLater()) {
            return count(plan, calls, start, returned);
        }
        // Each subscription is timed as the method's body and its own run, without the wait between the two.
        long bodyTime = calls.start() - start;
        Object pending = returned;
        return plan.shape().defer(context -> follow(plan, state, calls, calls.start() - bodyTime, pending));
    }

    private static @Nullable Object follow(
            MethodPlan plan, @Nullable CallState state, MethodMeters.Calls calls, long start, @Nullable Object returned)
            throws Throwable {
        ReturnShape.Handler handler = (value, failure) ->
                failure == null ? count(plan, calls, start, value) : convert(plan, state, calls, start, failure);
        return plan.shape().follow(returned, handler, () -> countCancel(state, calls, start));
    }

    private static void countCancel(@Nullable CallState state, MethodMeters.Calls calls, long start) {
        if (state == null) {
            calls.thrown(start);
            return;
        }
        state.afterCancel(ok -> {
            if (ok == null) {
                calls.thrown(start);
            } else {
                calls.ok(start);
            }
        });
    }

    /**
     * Restores the interrupt flag after an {@code InterruptedException} has been converted. An interruption that is the
     * cause of a future's exception belongs to another thread, and is ignored.
     */
    private static void keepInterrupt(Throwable thrown) {
        if (Causes.of(thrown)
                .takeWhile(link -> !(link instanceof ExecutionException
                        || link instanceof CompletionException
                        || link instanceof ErrException))
                .anyMatch(InterruptedException.class::isInstance)) {
            Thread.currentThread().interrupt();
        }
    }

    private static Result<?, ?> convert(
            MethodPlan plan, @Nullable CallState state, MethodMeters.Calls calls, long start, Throwable thrown)
            throws Throwable {
        Object error;
        try {
            Supplier<Object> rule = state == null ? plan.ruleFor(thrown, false) : state.ruleFor(thrown);
            if (rule == null) {
                throw plan.unconverted(thrown);
            }
            error = rule.get();
        } catch (Throwable rethrown) {
            calls.thrown(start);
            throw rethrown;
        }
        Result.Err<?, ?> err = plan.converted(thrown, error);
        countErr(plan, calls, start, err);
        return err;
    }

    private static void countErr(MethodPlan plan, MethodMeters.Calls calls, long start, Result.Err<?, ?> err) {
        Object error = err.error();
        try {
            MethodPlan.Converting converting = requireNonNull(plan.converting());
            calls.err(start, error);
            converting.reporter().noteOrigin(err, plan.name());
            CallLog.err(plan.name(), error, converting.catalogue());
            if (converting.testHook() != null) {
                converting.testHook().onErr(error);
            }
        } catch (Throwable unreadable) {
            log.couldNot("count an Err of " + plan.name(), unreadable);
        }
    }

    /** Counts a returned value. An empty {@code Optional} and an entity without a body count as successes. */
    private static @Nullable Object count(
            MethodPlan plan, MethodMeters.Calls calls, long start, @Nullable Object returned) {
        if (returned == null) {
            if (plan.forbidsNull()) {
                calls.thrown(start);
            }
        } else if (ResultWrappers.peek(returned) instanceof Result.Err<?, ?> err) {
            countErr(plan, calls, start, err);
        } else {
            calls.ok(start);
        }
        return plan.present(returned);
    }
}
