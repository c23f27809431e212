package dev.risky.spring.aop;

import dev.risky.Call;
import java.util.Arrays;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs the taps around one call, whether an aspect, a facade or a client makes it. */
final class TappedCall {
    private TappedCall() {}

    static @Nullable Object advise(@Nullable MethodPlan plan, Object[] arguments, RestOfCall rest) throws Throwable {
        if (plan == null || plan.taps == Taps.NONE) {
            return rest.proceed();
        }
        Call call = new Call(plan.method, Arrays.asList(arguments));
        Object returned = rest.proceed();
        // Now, on the caller's thread: a stage may end on one that knows nothing of the caller's transaction.
        Consumer<@Nullable Object> taps = plan.taps.prepare(call);
        if (returned instanceof CompletionStage<?> stage) {
            return Stages.follow(stage, (value, failure) -> {
                if (failure != null) {
                    throw failure;
                }
                taps.accept(value);
                return value;
            });
        }
        taps.accept(returned);
        return returned;
    }
}
