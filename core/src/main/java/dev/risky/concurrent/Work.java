package dev.risky.concurrent;

import dev.risky.Result;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/** A blocking task that a cancel of its result interrupts. */
final class Work<T extends @Nullable Object, E> {
    final AsyncResult<T, E> result = new AsyncResult<>();

    private final FutureTask<? extends Result<? extends T, ? extends E>> task;

    Work(Callable<? extends Result<? extends T, ? extends E>> body) {
        task = new FutureTask<>(body);
        result.await(task);
    }

    void run() {
        if (task.isCancelled()) {
            return;
        }
        task.run();
        if (task.isCancelled()) {
            // That interrupt was meant for the task, not for what the thread does next.
            Thread.interrupted();
        }
    }

    /** Apart from {@link #run}, so that the stages that follow never get the task's interrupt. */
    void publish() {
        try {
            result.settle(task.get(), null);
        } catch (ExecutionException failed) {
            if (failed.getCause() instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
            result.completeExceptionally(failed.getCause());
        } catch (CancellationException | InterruptedException ended) {
            result.completeExceptionally(ended);
        }
    }
}
