package dev.risky.spring.listener;

/** What one broker needs of a listener's outcome, beyond the value or the exception. */
interface Delivery {

    Delivery PLAIN = provided -> (thrown, isLater) -> thrown;

    /** Asked on the consumer's thread, with the arguments that the framework offers the method. */
    Failures begin(Object[] provided);

    default Object reply(Object value) {
        return value;
    }

    /** Gives what the framework is to see of an exception, which may have come later, through a future. */
    @FunctionalInterface
    interface Failures {
        Exception shown(Exception thrown, boolean isLater);
    }
}
