package dev.risky.spring.aop;

import dev.risky.spring.Internal;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Follows a {@link CompletionStage} without losing the way back to it. */
@Internal
public final class Stages {

    /** Gives the next value from a value or a failure; what it throws fails the next stage. */
    @FunctionalInterface
    public interface Handler {
        @Nullable
        Object next(@Nullable Object value, @Nullable Throwable failure) throws Throwable;
    }

    private Stages() {}

    /**
     * Like {@link CompletionStage#handle}, but cancelling the returned future cancels the source, and then the handler does not run. The
     * future is typed as advice returns it.
     */
    public static Object follow(CompletionStage<?> source, Handler handler) {
        return follow(source, handler, () -> {});
    }

    /** Exactly one of the handler and {@code onCancel} runs. */
    @SuppressWarnings("FutureReturnValueIgnored") // The follower carries the outcome.
    static Object follow(CompletionStage<?> source, Handler handler, Runnable onCancel) {
        AtomicBoolean decided = new AtomicBoolean();
        CompletableFuture<Object> follower = new CompletableFuture<>() {
            @Override
            public boolean cancel(boolean mayInterruptIfRunning) {
                boolean cancelled = super.cancel(mayInterruptIfRunning);
                if (cancelled && decided.compareAndSet(false, true)) {
                    onCancel.run();
                    source.toCompletableFuture().cancel(mayInterruptIfRunning);
                }
                return cancelled;
            }
        };
        source.whenComplete((value, failure) -> {
            if (decided.compareAndSet(false, true)) {
                try {
                    follower.complete(handler.next(value, failure));
                } catch (Throwable thrown) {
                    follower.completeExceptionally(thrown);
                }
            }
        });
        return follower;
    }
}
