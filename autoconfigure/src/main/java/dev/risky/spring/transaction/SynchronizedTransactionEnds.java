package dev.risky.spring.transaction;

import dev.risky.spring.SafeLog;
import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.tap.TransactionEnds;
import dev.risky.spring.tap.TransactionEnds.End;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.DefaultTransactionDefinition;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Defers taps until the caller's transaction has ended, and notifies caches when that transaction rolls back. */
final class SynchronizedTransactionEnds implements TransactionEnds {

    private static final SafeLog log = SafeLog.of(SynchronizedTransactionEnds.class);
    private static final TransactionDefinition SUSPENDED =
            new DefaultTransactionDefinition(TransactionDefinition.PROPAGATION_NOT_SUPPORTED);

    SynchronizedTransactionEnds() {
        ForeignMember.TRANSACTION_SYNCHRONIZATIONS.require();
    }

    @Override
    public End current(ListableBeanFactory beans, @Nullable Object context) {
        Optional<ResultTransactionSynchronization> reactive = context == null
                ? Optional.empty()
                : ReactiveResultTransactionSynchronization.open(context).map(bound -> bound.transactionState);
        return reactive.or(ResultTransactionSynchronization::open)
                .or(UnsynchronizedTransactionListener::currentTransactionState)
                .<End>map(state -> new Awaited(state.workSoFar(), beans))
                .orElse(action -> runOutside(() -> action.accept(true), beans));
    }

    private record Awaited(PendingWork work, ListableBeanFactory beans) implements End {

        @Override
        public void then(Consumer<Boolean> action) {
            work.whenEnded(committed -> runOutside(() -> action.accept(committed), beans));
        }

        @Override
        public boolean isOpen() {
            return !work.hasEnded();
        }

        @Override
        public boolean isRolledBack() {
            return work.isUndone();
        }

        @Override
        public void onRollback(Runnable action) {

            // TransactionAwareCacheDecorator.put stores at the commit, even a value whose work was rolled back to a
            // savepoint.
            work.whenUndone(action);
        }
    }

    /**
     * Runs the taps with all transactions suspended. A transaction that has ended is still bound to the thread, so a
     * tap's writes would otherwise join it and never be committed.
     */
    private static void runOutside(Runnable taps, ListableBeanFactory beans) {
        try {
            Runnable wrapped = taps;
            if (TransactionSynchronizationManager.isActualTransactionActive()
                    || !TransactionSynchronizationManager.getResourceMap().isEmpty()) {
                // Unlike injection, this look-up also finds a manager that is not a default candidate.
                for (PlatformTransactionManager manager : BeanFactoryUtils.beansOfTypeIncludingAncestors(
                                beans, PlatformTransactionManager.class)
                        .values()) {
                    Runnable inner = wrapped;
                    wrapped = () ->
                            new TransactionTemplate(manager, SUSPENDED).executeWithoutResult(status -> inner.run());
                }
            }
            wrapped.run();
        } catch (RuntimeException failure) {
            log.error("Could not run taps outside the transaction; the call goes on.", failure);
        }
    }
}
