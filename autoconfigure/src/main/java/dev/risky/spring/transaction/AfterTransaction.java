package dev.risky.spring.transaction;

import dev.risky.spring.aop.TapTiming;
import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.DefaultTransactionDefinition;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.util.function.SingletonSupplier;

/** Holds taps back until the caller's transaction has ended. */
final class AfterTransaction implements TapTiming {

    private static final Log log = LogFactory.getLog(AfterTransaction.class);
    private static final TransactionDefinition SUSPENDED =
            new DefaultTransactionDefinition(TransactionDefinition.PROPAGATION_NOT_SUPPORTED);

    private final Supplier<List<PlatformTransactionManager>> managers;

    AfterTransaction(ObjectProvider<PlatformTransactionManager> managers) {
        this.managers = SingletonSupplier.of(() -> managers.stream().toList());
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // Nobody waits for a tap, and its failures are logged.
    public End current() {
        return Journal.open()
                .map(Journal::outcomeOfWorkSoFar)
                .<End>map(outcome ->
                        action -> outcome.thenAccept(committed -> runOutside(() -> action.accept(committed))))
                .orElse(action -> runOutside(() -> action.accept(true)));
    }

    /** An ended transaction is still bound to the thread: a tap's writes would join it, and never be committed. */
    private void runOutside(Runnable taps) {
        Runnable wrapped = taps;
        if (TransactionSynchronizationManager.isActualTransactionActive()
                || !TransactionSynchronizationManager.getResourceMap().isEmpty()) {
            for (PlatformTransactionManager manager : managers.get()) {
                Runnable inner = wrapped;
                wrapped = () -> new TransactionTemplate(manager, SUSPENDED).executeWithoutResult(status -> inner.run());
            }
        }
        try {
            wrapped.run();
        } catch (RuntimeException failure) {
            log.error("Could not run taps outside the transaction; the call goes on.", failure);
        }
    }
}
