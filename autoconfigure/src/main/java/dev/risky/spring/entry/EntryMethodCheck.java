package dev.risky.spring.entry;

import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException.Misuse;
import java.lang.reflect.Method;
import java.util.Optional;

/**
 * A bean by which an integration refuses the entry methods that its adapter has missed. An annotation alone does not say
 * whether a method is adapted, if the application can also hand a bean to the framework itself.
 */
@Internal
public interface EntryMethodCheck {

    /** Is asked at the end of start-up, about each entry method that returns a Result and is not behind {@code PlainViews}. */
    Optional<Misuse> check(Class<?> beanClass, Method method);
}
