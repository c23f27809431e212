package dev.risky.spring.aop;

import dev.risky.spring.Internal;
import java.util.function.Consumer;

/** Says when taps may run. Without transactions, that is at once. */
@Internal
@FunctionalInterface
public interface TapTiming {

    TapTiming AT_ONCE = () -> action -> action.accept(true);

    /** The end of the transaction that this thread is in now. */
    End current();

    /** The end of a transaction, which may have come already. */
    @FunctionalInterface
    interface End {

        /** Runs the action after that end and outside any transaction, telling it whether the work was committed. */
        void then(Consumer<Boolean> action);
    }
}
