package dev.risky.spring.returns;

import dev.risky.spring.Causes;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Adapts a {@code Future} that is not a {@code CompletionStage}. Such a future can be read once it is done, but has no
 * completion callback.
 */
class FutureWrapperAdapter implements WrapperAdapter {

    @Override
    public Class<?> type() {
        return Future.class;
    }

    @Override
    public boolean canMake(Class<?> declared) {
        return false;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // The advice returns the future as an Object.
    public Object wrap(Object content, Class<?> declared) {
        return CompletableFuture.completedFuture(content);
    }

    @Override
    public boolean isLater() {
        return true;
    }

    @Override
    public @Nullable Object content(Object wrapper) {
        Future<?> future = (Future<?>) wrapper;
        try {
            return future.isDone() ? future.get() : ReturnShape.Nothing.PENDING;
        } catch (ExecutionException | CancellationException failure) {
            return new ReturnShape.Failed(Causes.unwrap(failure));
        } catch (InterruptedException interrupted) {
            // A completed future does not block, so only the interrupt flag caused this exception. Read again, and then
            // restore the flag.
            try {
                return content(wrapper);
            } finally {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Override
    public Object map(Object wrapper, Function<@Nullable Object, @Nullable Object> change) {
        return wrapper;
    }

    @Override
    public Object awaitable(Object wrapper) {
        return (Callable<?>) ((Future<?>) wrapper)::get;
    }
}
