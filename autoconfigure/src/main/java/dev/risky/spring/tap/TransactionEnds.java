package dev.risky.spring.tap;

import dev.risky.spring.Internal;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;

/**
 * Tells taps and caches whether the work of a call is committed or rolled back. Without transactions, the work counts
 * as committed at once.
 */
@Internal
@FunctionalInterface
public interface TransactionEnds {

    TransactionEnds NONE = (beans, context) -> action -> action.accept(true);

    /**
     * Returns the end of the transaction in the Reactor context, or else of the current thread's transaction.
     *
     * @param beans the bean factory of the caller's application context
     */
    End current(ListableBeanFactory beans, @Nullable Object context);

    /** The end of a transaction, which may have happened already. */
    @FunctionalInterface
    interface End {

        /**
         * Runs the action after the transaction has ended, outside any transaction. The action receives whether the
         * work was committed.
         */
        void then(Consumer<Boolean> action);

        /** Returns whether the work can still be rolled back. */
        default boolean isOpen() {
            return false;
        }

        default boolean isRolledBack() {
            return false;
        }

        /**
         * Runs the action as soon as the work is rolled back, if it ever is. After a rollback to a savepoint, the
         * action runs again if the rest of the transaction commits.
         */
        default void onRollback(Runnable action) {}
    }
}
