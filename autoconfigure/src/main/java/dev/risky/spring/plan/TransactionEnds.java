package dev.risky.spring.plan;

import dev.risky.spring.Internal;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;

/** Tells taps and caches how the work of a call ends. Without transactions, it lasts at once. */
@Internal
@FunctionalInterface
public interface TransactionEnds {

    TransactionEnds NONE = (beans, context) -> action -> action.accept(true);

    /** The end of the transaction in Reactor's context, or else of this thread's. The beans are those that the caller can see. */
    End current(ListableBeanFactory beans, @Nullable Object context);

    /** The end of a transaction, which may have come already. */
    @FunctionalInterface
    interface End {

        /** Runs the action after that end and outside any transaction, telling it whether the work was committed. */
        void then(Consumer<Boolean> action);

        /** Whether the work can still be rolled back. */
        default boolean isOpen() {
            return false;
        }

        default boolean isRolledBack() {
            return false;
        }

        /** Runs the action as soon as the work is rolled back, if it ever is; and again if the rest then commits. */
        default void onRollback(Runnable action) {}
    }
}
