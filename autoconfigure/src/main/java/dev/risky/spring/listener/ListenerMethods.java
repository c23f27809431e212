package dev.risky.spring.listener;

import dev.risky.spring.Internal;
import dev.risky.spring.returns.ReturnShape;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** What a method's signature says about Results, before any bean is known. */
@Internal
public final class ListenerMethods {

    /** The fix for a method whose caller cannot be adapted. */
    public static final String UNWRAP = "Let it declare the plain type, and end with unwrap().";

    private ListenerMethods() {}

    /** Null stands for methods that are not known yet, as in an endpoint that has one for each payload type. */
    public static boolean mayReturnResult(@Nullable Method method) {
        return method == null
                || ReturnShape.of(method, method.getDeclaringClass()) != null
                || ReturnShape.hidesResult(method, method.getDeclaringClass());
    }
}
