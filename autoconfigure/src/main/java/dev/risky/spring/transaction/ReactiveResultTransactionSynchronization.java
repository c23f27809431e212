package dev.risky.spring.transaction;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.transaction.reactive.TransactionContext;
import org.springframework.transaction.reactive.TransactionSynchronization;
import org.springframework.transaction.reactive.TransactionSynchronizationManager;
import reactor.core.publisher.Mono;
import reactor.util.context.ContextView;

/**
 * Binds a {@link ResultTransactionSynchronization} to a reactive transaction, and stops the commit if an Err has marked
 * that transaction rollback-only. Spring's reactive managers commit even when a participant has failed.
 */
final class ReactiveResultTransactionSynchronization implements TransactionSynchronization, Ordered {
    private static final Object LAST_FOUND = new Object();

    final ResultTransactionSynchronization transactionState = new ResultTransactionSynchronization();
    private final TransactionSynchronizationManager manager;
    private volatile @Nullable Runnable throwError;

    private ReactiveResultTransactionSynchronization(TransactionSynchronizationManager manager) {
        this.manager = manager;
    }

    /**
     * Finds or registers the instance for the transaction in the given Reactor context. Returns empty outside a
     * transaction, and once the transaction has ended.
     */
    static Optional<ReactiveResultTransactionSynchronization> open(Object context) {
        return ((ContextView) context)
                .<TransactionContext>getOrEmpty(TransactionContext.class)
                .map(ReactiveResultTransactionSynchronization::open);
    }

    private static @Nullable ReactiveResultTransactionSynchronization open(TransactionContext transaction) {
        // Operators such as zip may call this method on several threads at once.
        synchronized (transaction) {
            TransactionSynchronizationManager manager = new TransactionSynchronizationManager(transaction);
            if (!manager.isActualTransactionActive() || !manager.isSynchronizationActive()) {
                return null;
            }
            // The manager's getSynchronizations would copy and sort the set, in each call of a long transaction.
            Set<TransactionSynchronization> registered = requireNonNull(transaction.getSynchronizations());
            if (transaction.getResources().get(LAST_FOUND) instanceof ReactiveResultTransactionSynchronization last
                    && registered.contains(last)) {
                return last;
            }
            ReactiveResultTransactionSynchronization found = registered.stream()
                    .filter(ReactiveResultTransactionSynchronization.class::isInstance)
                    .map(ReactiveResultTransactionSynchronization.class::cast)
                    .findFirst()
                    .orElseGet(() -> new ReactiveResultTransactionSynchronization(manager));
            manager.registerSynchronization(found);
            transaction.getResources().put(LAST_FOUND, found);
            return found;
        }
    }

    @SuppressWarnings("CheckReturnValue") // expect() always throws for an Err.
    void markRollbackOnly(String method, Supplier<Object> error) {
        if (transactionState.recordRollbackOnly(method)) {
            throwError = () -> Result.err(error.get())
                    .expect(method + " joined the transaction and gave an Err, so all of it is rolled back");
        }
    }

    /**
     * Checks the rollback-only mark again after the callbacks that are registered so far, because one of them may set
     * the mark.
     */
    void checkLast() {
        manager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public Mono<Void> beforeCommit(boolean readOnly) {
                return ReactiveResultTransactionSynchronization.this.beforeCommit(readOnly);
            }
        });
    }

    /**
     * Fails the commit if an Err has marked the transaction rollback-only. The failure is deliberately not a
     * {@code TransactionException}, after which {@code AbstractReactiveTransactionManager.processCommit} would not roll
     * back.
     */
    @Override
    public Mono<Void> beforeCommit(boolean readOnly) {
        return Mono.fromRunnable(() -> transactionState
                .markedRollbackOnlyBy()
                .ifPresent(method -> requireNonNull(throwError).run()));
    }

    /**
     * Reports the commit early. If another {@code afterCommit} callback fails,
     * {@code AbstractReactiveTransactionManager.processCommit} does not deliver {@code afterCompletion}. This
     * synchronization therefore runs first, and does not wait for that callback.
     */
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
        return Mono.fromRunnable(() -> transactionState.afterCompletion(status));
    }
}
