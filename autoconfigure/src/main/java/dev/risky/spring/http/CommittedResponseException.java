package dev.risky.spring.http;

import dev.risky.spring.Internal;
import java.io.IOException;

/**
 * Makes the server drop the connection, so that a client cannot take half a body for a whole one. The error is in the fault
 * log already, so this has no cause and no stack for the server to log again.
 *
 * <p>It is an IOException because Spring loses any unchecked exception while it writes the asynchronous body of a route.
 */
@Internal
public final class CommittedResponseException extends IOException {
    private static final long serialVersionUID = 1L;

    CommittedResponseException(String errorId) {
        super("The request failed after its response was committed. The fault log has the errorId " + errorId + ".");
        setStackTrace(new StackTraceElement[0]);
    }
}
