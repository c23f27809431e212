package dev.risky.spring.transaction;

import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.transaction.TransactionStatus;

/** One piece of work's place in a transaction, whether that is bound to a thread or to Reactor's context. */
interface TransactedWork {
    TransactionStatus status();

    /** Empty outside a transaction. */
    Optional<Journal> journal();

    /** Makes sure that the transaction which it joined is not committed. */
    void doom(String method, Supplier<Object> error);

    /** To be asked inside the transaction, once the work is done. */
    Ending watchEnd();

    /** Tells whether a transaction was committed, which an exception from its end does not say. */
    interface Ending {
        /** Whether no enclosing transaction can undo the work. */
        boolean isFinal();

        boolean hasLasted();
    }

    /** Work in the transaction of this thread. */
    record OnThread(TransactionStatus status) implements TransactedWork {
        @Override
        public Optional<Journal> journal() {
            return Journal.open();
        }

        @Override
        public void doom(String method, Supplier<Object> error) {
            if (journal().filter(journal -> journal.recordDoom(method)).isPresent()) {
                LateDoom.register(method, error);
            }
        }

        @Override
        public Ending watchEnd() {
            return Completion.of(status);
        }
    }
}
