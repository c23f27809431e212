package dev.risky.spring.web;

import dev.risky.spring.Causes;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Set;

/**
 * Tells a client that left from a failure of the server. It goes by type alone: "Broken pipe" is also what a lost
 * connection to another service says.
 */
final class HangUps {

    private static final Set<String> ALWAYS = Set.of(
            "org.apache.catalina.connector.ClientAbortException",
            "org.springframework.web.context.request.async.AsyncRequestNotUsableException");

    /** Jetty's HTTP client throws this too. */
    private static final Set<String> WHILE_WRITING = Set.of("org.eclipse.jetty.io.EofException");

    private HangUps() {}

    static boolean is(Throwable thrown, HttpServletResponse response) {
        return Causes.includeAny(thrown, ALWAYS)
                || (response.isCommitted() && Causes.includeAny(thrown, WHILE_WRITING));
    }
}
