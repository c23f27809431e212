package dev.risky.spring.transaction;

import dev.risky.spring.SafeLog;
import dev.risky.spring.plan.TransactionEnds;
import dev.risky.spring.plan.TransactionEnds.End;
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

/** Holds taps back until the caller's transaction has ended, and tells caches of its rollback. */
final class AfterTransaction implements TransactionEnds {

    private static final SafeLog log = SafeLog.of(AfterTransaction.class);
    private static final TransactionDefinition SUSPENDED =
            new DefaultTransactionDefinition(TransactionDefinition.PROPAGATION_NOT_SUPPORTED);

    @Override
    public End current(ListableBeanFactory beans, @Nullable Object context) {
        Optional<Journal> reactive = context == null
                ? Optional.empty()
                : ReactiveJournal.open(context).map(bound -> bound.journal);
        return reactive.or(Journal::open)
                .or(UnsynchronizedTransactionListener::currentJournal)
                .<End>map(journal -> new Awaited(journal.workSoFar(), beans))
                .orElse(action -> runOutside(() -> action.accept(true), beans));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Nobody waits for these actions, and they log their own failures.
    private record Awaited(Journal.Entry work, ListableBeanFactory beans) implements End {

        @Override
        public void then(Consumer<Boolean> action) {
            work.committed.thenAccept(committed -> runOutside(() -> action.accept(committed), beans));
        }

        @Override
        public boolean isOpen() {
            return !work.committed.isDone();
        }

        @Override
        public boolean isRolledBack() {
            return work.undone.isDone();
        }

        @Override
        public void onRollback(Runnable action) {
            work.undone.thenRun(action);
            // A transaction-aware cache stores at the commit, even what a savepoint has undone.
            work.leftOut.thenRun(action);
        }
    }

    /** An ended transaction is still bound to the thread: a tap's writes would join it, and never be committed. */
    private static void runOutside(Runnable taps, ListableBeanFactory beans) {
        try {
            Runnable wrapped = taps;
            if (TransactionSynchronizationManager.isActualTransactionActive()
                    || !TransactionSynchronizationManager.getResourceMap().isEmpty()) {
                // Unlike injection, this finds a manager that is no default candidate.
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
