package dev.risky.spring.plan;

import dev.risky.Result;
import dev.risky.concurrent.AsyncResult;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

@SuppressWarnings("FutureReturnValueIgnored") // The follower carries the outcome, and advice returns it as an Object.
final class StageCarrier extends FutureCarrier {

    @Override
    public Class<?> type() {
        return CompletionStage.class;
    }

    @Override
    public boolean canMake(Class<?> declared) {
        return declared.isAssignableFrom(AsyncResult.class);
    }

    @Override
    public boolean isAwaitedBySpring(Class<?> declared) {
        return CompletableFuture.class.isAssignableFrom(declared);
    }

    @Override
    public Object wrap(Object content, Class<?> declared) {
        return as(declared, CompletableFuture.completedFuture(content));
    }

    @Override
    public @Nullable Object content(Object carried) {
        return super.content(((CompletionStage<?>) carried).toCompletableFuture());
    }

    /** Unlike with {@link CompletionStage#handle}, cancelling the follower cancels the source. */
    @Override
    public Object follow(Object carried, Class<?> declared, ReturnShape.Handler handler, Runnable onCancel) {
        CompletableFuture<?> source = ((CompletionStage<?>) carried).toCompletableFuture();
        CompletableFuture<Object> follower = source.newIncompleteFuture();
        AtomicBoolean decided = new AtomicBoolean();
        follower.whenComplete((value, failure) -> {
            if (follower.isCancelled() && decided.compareAndSet(false, true)) {
                onCancel.run();
                source.cancel(true);
            }
        });
        source.whenComplete((value, failure) -> {
            if (decided.compareAndSet(false, true)) {
                try {
                    follower.complete(handler.next(value, failure));
                } catch (Throwable thrown) {
                    follower.completeExceptionally(thrown);
                }
            }
        });
        return as(declared, follower);
    }

    private static Object as(Class<?> declared, CompletableFuture<Object> future) {
        if (declared != AsyncResult.class || declared.isInstance(future)) {
            return future;
        }
        @SuppressWarnings("unchecked") // Only a Result is put where an AsyncResult is declared.
        CompletionStage<Result<Object, Object>> results = (CompletionStage<Result<Object, Object>>) (Object) future;
        return AsyncResult.of(results);
    }
}
