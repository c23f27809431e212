package dev.risky.spring.plan;

import dev.risky.Call;
import dev.risky.Result;
import dev.risky.spring.Internal;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs the taps around one call, whether an aspect, a facade or a client makes it. */
@Internal
public final class TappedCall {
    private TappedCall() {}

    /** A call with no transaction and no cache needs no state. */
    public static @Nullable Object advise(
            MethodPlan plan, @Nullable CallState state, Object[] arguments, RestOfCall rest) throws Throwable {
        if (!plan.isTapped()) {
            return rest.proceed();
        }
        Call call = new Call(plan.method(), Arrays.asList(arguments));
        Object returned;
        try {
            returned = rest.proceed();
        } catch (Throwable thrown) {
            if (state != null && state.standingOk() != null) {
                plan.taps.prepare(call).accept(state.standingOk());
            }
            throw thrown;
        }
        // Now, on the caller's thread: a stage may end on one that knows nothing of the caller's transaction.
        Consumer<@Nullable Object> taps = plan.taps.prepare(call);
        return plan.shape().follow(returned, (value, failure) -> {
            if (failure != null) {
                taps.accept(state == null ? null : state.standingOk());
                throw failure;
            }
            Object result = ReturnShape.peek(value);
            if (!(result instanceof Result.Ok<?, ?> && state != null && state.isWithdrawn())) {
                taps.accept(result);
            }
            return value;
        });
    }
}
