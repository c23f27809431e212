package dev.risky.spring.returns;

import dev.risky.Result;
import dev.risky.concurrent.AsyncResult;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Adapts {@link CompletionStage}, including {@link CompletableFuture} and {@link AsyncResult}. */
@SuppressWarnings(
        "FutureReturnValueIgnored") // The dependent future holds the outcome, and the advice returns it as an Object.
final class CompletionStageWrapperAdapter extends FutureWrapperAdapter {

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
    public @Nullable Object content(Object wrapper) {
        return super.content(((CompletionStage<?>) wrapper).toCompletableFuture());
    }

    @Override
    public Object awaitable(Object wrapper) {
        return wrapper;
    }

    /**
     * Returns a dependent future. Unlike with {@link CompletionStage#handle}, cancelling the dependent future cancels
     * the source.
     */
    @Override
    public Object follow(Object wrapper, Class<?> declared, ReturnShape.Handler handler, Runnable onCancel) {
        CompletableFuture<?> source = ((CompletionStage<?>) wrapper).toCompletableFuture();
        // The caller of a generic method casts to the class that the method returned, so an AsyncResult must stay an
        // AsyncResult.
        Class<?> expected = source instanceof AsyncResult<?, ?> && !CompletionStage.class.isAssignableFrom(declared)
                ? AsyncResult.class
                : declared;
        return as(expected, link(source, source.newIncompleteFuture(), handler, onCancel));
    }

    /** Returns a plain {@code CompletableFuture}, because the source's class may be able to hold only Results. */
    @Override
    public Object map(Object wrapper, Function<@Nullable Object, @Nullable Object> change) {
        ReturnShape.ValueHandler handler = change::apply;
        return link(((CompletionStage<?>) wrapper).toCompletableFuture(), new CompletableFuture<>(), handler, () -> {});
    }

    @Override
    public Class<?> mappedType(Class<?> declared) {
        return declared == CompletionStage.class ? declared : CompletableFuture.class;
    }

    @Override
    public Object mapFailure(Object wrapper, UnaryOperator<Throwable> change) {
        ReturnShape.Handler handler = (value, failure) -> {
            if (failure != null) {
                throw change.apply(failure);
            }
            return value;
        };
        return link(((CompletionStage<?>) wrapper).toCompletableFuture(), new CompletableFuture<>(), handler, () -> {});
    }

    private static CompletableFuture<Object> link(
            CompletableFuture<?> source,
            CompletableFuture<Object> dependent,
            ReturnShape.Handler handler,
            Runnable onCancel) {
        AtomicBoolean decided = new AtomicBoolean();
        dependent.whenComplete((value, failure) -> {
            if (dependent.isCancelled() && decided.compareAndSet(false, true)) {
                onCancel.run();
                source.cancel(true);
            }
        });
        source.whenComplete((value, failure) -> {
            if (decided.compareAndSet(false, true)) {
                try {
                    dependent.complete(handler.next(value, failure));
                } catch (Throwable thrown) {
                    dependent.completeExceptionally(thrown);
                }
            }
        });
        return dependent;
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
