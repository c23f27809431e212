package dev.risky.concurrent;

import dev.risky.Result;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A blocking task that a cancel of its result interrupts. */
final class Work<T extends @Nullable Object, E> extends FutureTask<Result<? extends T, ? extends E>> {

    final AsyncResult<T, E> result = new AsyncResult<>();
    private final Consumer<Work<?, ?>> onCancel;

    Work(Callable<? extends Result<? extends T, ? extends E>> body, Consumer<Work<?, ?>> onCancel) {
        super(body::call);
        this.onCancel = onCancel;
        result.await(this);
    }

    @Override
    public void run() {
        if (isCancelled()) {
            return;
        }
        super.run();
        if (isCancelled()) {
            // That interrupt was meant for the task, not for what the thread does next.
            Thread.interrupted();
        }
    }

    @Override
    protected void setException(Throwable thrown) {
        super.setException(thrown);
        if (thrown instanceof InterruptedException) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    protected void done() {
        if (isCancelled()) {
            onCancel.accept(this);
        }
    }

    /** Apart from {@link #run}, so that the stages that follow never get the task's interrupt. */
    void publish() {
        try {
            result.settle(get(), null);
        } catch (ExecutionException failed) {

            result.completeExceptionally(failed.getCause());
        } catch (CancellationException | InterruptedException stopped) {
            // Whoever stopped it ends the result. A task that has run is never waited for.
        }
    }
}
