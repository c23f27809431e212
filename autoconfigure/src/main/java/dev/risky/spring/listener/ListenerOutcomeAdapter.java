package dev.risky.spring.listener;

import dev.risky.spring.Internal;
import org.springframework.messaging.Message;

/** Shapes a listener's exception and reply for one broker. By default, both pass unchanged. */
@Internal
public interface ListenerOutcomeAdapter {

    ListenerOutcomeAdapter PLAIN = (thrown, provided, isLater) -> thrown;

    /**
     * Returns the exception that the framework is to see.
     *
     * @param provided the arguments that the framework offered the method
     * @param isLater whether the exception came through a future, and so on any thread
     */
    Exception adaptException(Exception thrown, Object[] provided, boolean isLater);

    default Object adaptReply(Object value, Message<?> request) {
        return value;
    }
}
