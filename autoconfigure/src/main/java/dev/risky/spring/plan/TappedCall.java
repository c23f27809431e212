package dev.risky.spring.plan;

import dev.risky.Call;
import dev.risky.Result;
import dev.risky.spring.Internal;
import dev.risky.spring.returns.ResultWrappers;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;

/** Runs the taps around one call. The aspect, facades and clients all use this class. */
@Internal
public final class TappedCall {
    private TappedCall() {}

    /** Runs the call. The state may be null for a call that has no transaction and no cache. */
    public static @Nullable Object advise(
            MethodPlan plan, @Nullable CallState state, Object[] arguments, RestOfCall rest) throws Throwable {
        if (!plan.isTapped()) {
            return rest.proceed();
        }
        // A suspending function's last argument is its continuation.
        int own = arguments.length
                - (plan.shape().isLazy() && KotlinDetector.isSuspendingFunction(plan.method()) ? 1 : 0);
        Call call = new Call(plan.method(), Arrays.asList(arguments).subList(0, own));
        Object returned;
        try {
            returned = rest.proceed();
        } catch (Throwable thrown) {
            if (state != null && state.standingOk() != null) {
                plan.taps().prepare(call, null).accept(state.standingOk());
            }
            throw thrown;
        }
        // Prepare the taps on the caller's thread. A CompletionStage may complete on a thread that has no access to the
        // caller's transaction.
        return plan.shape().defer(context -> {
            Consumer<@Nullable Object> taps = plan.taps().prepare(call, context);
            return plan.shape()
                    .follow(
                            returned,
                            (value, failure) -> {
                                if (failure != null) {
                                    taps.accept(state == null ? null : state.standingOk());
                                    throw failure;
                                }
                                Object result = ResultWrappers.peek(value);
                                if (!(result instanceof Result.Ok<?, ?> && state != null && state.isWithdrawn())) {
                                    taps.accept(result);
                                }
                                return value;
                            },
                            () -> {
                                if (state != null) {
                                    state.afterCancel(taps);
                                }
                            });
        });
    }
}
