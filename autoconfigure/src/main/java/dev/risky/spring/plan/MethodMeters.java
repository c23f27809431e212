package dev.risky.spring.plan;

import dev.risky.spring.Internal;
import java.lang.reflect.Method;
import java.util.function.Consumer;
import org.springframework.beans.factory.BeanFactory;

/**
 * Creates the metric recorders for a method, once for each method. A recorder throws only if it cannot read an error,
 * and its callers catch that exception.
 */
@Internal
public interface MethodMeters {

    /** Records nothing, for applications without a meter registry. */
    MethodMeters NONE = new MethodMeters() {};

    default Calls calls(Class<?> owner, Method method, Class<?> errorType) {
        return new Calls() {};
    }

    /** Returns the action to run each time the tap throws. */
    default Runnable tapFailures(Class<?> owner, Method method, Class<?> tap) {
        return () -> {};
    }

    /** Returns the recorder for each error that the method hands to the framework that called it. */
    default Consumer<Object> listenerErrors(String kind, Class<?> owner, Method method, Class<?> errorType) {
        return error -> {};
    }

    /**
     * Records the calls of one method. Each call ends in exactly one outcome method, which receives the value that
     * {@link #start} returned.
     */
    interface Calls {

        default long start() {
            return 0;
        }

        default void ok(long start) {}

        default void err(long start, Object error) {}

        default void thrown(long start) {}
    }

    /** Looks the bean up by name, which saves a search of all beans at start-up. */
    static MethodMeters in(BeanFactory beans) {
        return beans.containsBean("riskyMethodMeters") ? beans.getBean("riskyMethodMeters", MethodMeters.class) : NONE;
    }
}
