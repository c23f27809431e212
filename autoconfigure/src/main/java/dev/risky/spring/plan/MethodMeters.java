package dev.risky.spring.plan;

import dev.risky.spring.Internal;
import java.lang.reflect.Method;
import java.util.function.Consumer;
import org.springframework.beans.factory.BeanFactory;

/** Makes what records a method, once for each method. What it makes throws only if it cannot read an error, which its callers catch. */
@Internal
public interface MethodMeters {

    /** For applications with no registry. */
    MethodMeters NONE = new MethodMeters() {};

    default Calls calls(Class<?> owner, Method method, Class<?> errorType) {
        return new Calls() {};
    }

    /** What to run each time that this tap throws. */
    default Runnable tapFailures(Class<?> owner, Method method, Class<?> tap) {
        return () -> {};
    }

    /** What to give each error that this method hands to the framework that called it. */
    default Consumer<Object> listenerErrors(String kind, Class<?> owner, Method method, Class<?> errorType) {
        return error -> {};
    }

    /** Records the calls of one method. Each ends in one outcome, which gets what {@link #start} gave. */
    interface Calls {

        default long start() {
            return 0;
        }

        default void ok(long start) {}

        default void err(long start, Object error) {}

        default void thrown(long start) {}
    }

    /** By name, which spares start-up a search of all beans. */
    static MethodMeters in(BeanFactory beans) {
        return beans.containsBean("riskyMethodMeters") ? beans.getBean("riskyMethodMeters", MethodMeters.class) : NONE;
    }
}
