package dev.risky.spring.plan;

import dev.risky.Result;
import dev.risky.concurrent.AsyncResult;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.UnaryOperator;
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

    @Override
    public Object awaitable(Object carried) {
        return carried;
    }

    /** Unlike with {@link CompletionStage#handle}, cancelling the follower cancels the source. */
    @Override
    public Object follow(Object carried, Class<?> declared, ReturnShape.Handler handler, Runnable onCancel) {
        CompletableFuture<?> source = ((CompletionStage<?>) carried).toCompletableFuture();
        // The caller of a generic method casts to the class that the method gave.
        Class<?> expected = source instanceof AsyncResult<?, ?> && !CompletionStage.class.isAssignableFrom(declared)
                ? AsyncResult.class
                : declared;
        return as(expected, lead(source, source.newIncompleteFuture(), handler, onCancel));
    }

    /** A plain future, since the source may be of a class that holds only Results. */
    @Override
    public Object map(Object carried, Function<@Nullable Object, @Nullable Object> change) {
        ReturnShape.Handler handler = (value, failure) -> {
            if (failure != null) {
                throw failure;
            }
            return change.apply(value);
        };
        return lead(((CompletionStage<?>) carried).toCompletableFuture(), new CompletableFuture<>(), handler, () -> {});
    }

    @Override
    public Object mapFailure(Object carried, UnaryOperator<Throwable> change) {
        ReturnShape.Handler handler = (value, failure) -> {
            if (failure != null) {
                throw change.apply(failure);
            }
            return value;
        };
        return lead(((CompletionStage<?>) carried).toCompletableFuture(), new CompletableFuture<>(), handler, () -> {});
    }

    private static CompletableFuture<Object> lead(
            CompletableFuture<?> source,
            CompletableFuture<Object> follower,
            ReturnShape.Handler handler,
            Runnable onCancel) {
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
        return follower;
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
