package dev.risky.spring.problem;

import dev.risky.Result;
import dev.risky.spring.Internal;
import org.jspecify.annotations.Nullable;

/** Logs the faults that leave the application inside a response's body, such as in a list of Results. */
@Internal
public interface BodyFaultLog {

    /** Returns the {@code errorId} of the Err, or null if it is no fault. It never throws. */
    @Nullable
    String logInBody(Result.Err<?, ?> err);
}
