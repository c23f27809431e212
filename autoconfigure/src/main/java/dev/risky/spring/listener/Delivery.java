package dev.risky.spring.listener;

import org.springframework.messaging.Message;

/** What one broker needs of a listener's outcome, beyond the value or the exception. */
interface Delivery {

    Delivery PLAIN = (thrown, provided, isLater) -> thrown;

    /**
     * What the framework is to see of an exception.
     *
     * @param provided the arguments that the framework offered the method
     * @param isLater whether it came through a future, and so on any thread
     */
    Exception shown(Exception thrown, Object[] provided, boolean isLater);

    default Object reply(Object value, Message<?> request) {
        return value;
    }
}
