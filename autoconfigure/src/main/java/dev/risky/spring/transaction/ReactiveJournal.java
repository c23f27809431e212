package dev.risky.spring.transaction;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.transaction.reactive.TransactionContext;
import org.springframework.transaction.reactive.TransactionSynchronization;
import org.springframework.transaction.reactive.TransactionSynchronizationManager;
import reactor.core.publisher.Mono;
import reactor.util.context.ContextView;

/**
 * Binds a {@link Journal} to a reactive transaction. Spring's reactive managers commit even when a participant has failed, so
 * this is also what keeps a doomed one from committing.
 */
final class ReactiveJournal implements TransactionSynchronization, Ordered {
    final Journal journal = new Journal();
    private final TransactionSynchronizationManager manager;
    private volatile @Nullable Runnable refusal;

    private ReactiveJournal(TransactionSynchronizationManager manager) {
        this.manager = manager;
    }

    /** Empty outside a transaction, and once it has ended. It takes Reactor's context. */
    static Optional<ReactiveJournal> open(Object context) {
        return ((ContextView) context)
                .<TransactionContext>getOrEmpty(TransactionContext.class)
                .map(ReactiveJournal::open);
    }

    private static @Nullable ReactiveJournal open(TransactionContext transaction) {
        // Operators such as zip may come here on several threads.
        synchronized (transaction) {
            TransactionSynchronizationManager manager = new TransactionSynchronizationManager(transaction);
            if (!manager.isActualTransactionActive() || !manager.isSynchronizationActive()) {
                return null;
            }
            for (TransactionSynchronization each : manager.getSynchronizations()) {
                if (each instanceof ReactiveJournal existing) {
                    return existing;
                }
            }
            ReactiveJournal made = new ReactiveJournal(manager);
            manager.registerSynchronization(made);
            return made;
        }
    }

    @SuppressWarnings("CheckReturnValue") // It throws.
    void doom(String method, Supplier<Object> error) {
        if (journal.recordDoom(method)) {
            refusal = () -> Result.err(error.get())
                    .expect(method + " joined the transaction and gave an Err, so all of it is rolled back");
        }
    }

    /** Looks for a doom again after the callbacks that are registered by now, since one of them may bring it. */
    void checkLast() {
        manager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public Mono<Void> beforeCommit(boolean readOnly) {
                return ReactiveJournal.this.beforeCommit(readOnly);
            }
        });
    }

    /** With no {@code TransactionException}, after which Spring would not roll back. */
    @Override
    public Mono<Void> beforeCommit(boolean readOnly) {
        return Mono.fromRunnable(() ->
                journal.doomedBy().ifPresent(method -> requireNonNull(refusal).run()));
    }

    /** Once another callback has failed here, Spring calls none for the completion. So this one goes first. */
    @Override
    public Mono<Void> afterCommit() {
        return afterCompletion(STATUS_COMMITTED);
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public Mono<Void> afterCompletion(int status) {
        return Mono.fromRunnable(() -> journal.afterCompletion(status));
    }
}
