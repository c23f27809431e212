package dev.risky.spring.listener;

import dev.risky.spring.Internal;

/** Shapes a listener's exception for one broker. */
@Internal
@FunctionalInterface
public interface ListenerOutcomeAdapter {

    ListenerOutcomeAdapter PLAIN = (thrown, provided, isLater) -> thrown;

    /**
     * Returns the exception that the framework is to see.
     *
     * @param provided the arguments that the framework offered the method
     * @param isLater whether the exception came through a future, and so on any thread
     */
    Exception adaptException(Exception thrown, Object[] provided, boolean isLater);
}
