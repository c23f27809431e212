package dev.risky.spring.plan;

import dev.risky.spring.Causes;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A future that is no stage can be looked at once it is done, but not followed. */
class FutureCarrier implements Carrier {

    @Override
    public Class<?> type() {
        return Future.class;
    }

    @Override
    public boolean canMake(Class<?> declared) {
        return false;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // Advice returns it as an Object.
    public Object wrap(Object content, Class<?> declared) {
        return CompletableFuture.completedFuture(content);
    }

    @Override
    public boolean isLater() {
        return true;
    }

    @Override
    public @Nullable Object content(Object carried) {
        Future<?> future = (Future<?>) carried;
        try {
            return future.isDone() ? future.get() : ReturnShape.Nothing.PENDING;
        } catch (ExecutionException | CancellationException failure) {
            return new ReturnShape.Failed(Causes.unwrap(failure));
        } catch (InterruptedException interrupted) {
            // A done future does not wait, so only the flag is in the way.
            try {
                return content(carried);
            } finally {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Override
    public Object map(Object carried, Function<@Nullable Object, @Nullable Object> change) {
        return carried;
    }

    @Override
    public Object awaitable(Object carried) {
        return (Callable<?>) ((Future<?>) carried)::get;
    }
}
