package dev.risky;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The call that a {@link Tap} looks at.
 *
 * @param method the method, as the bean's class has it
 * @param arguments its arguments, which may hold nulls
 */
public record Call(Method method, List<@Nullable Object> arguments) {

    /** Copies the arguments. */
    public Call {
        arguments = Collections.unmodifiableList(new ArrayList<>(arguments));
    }
}
