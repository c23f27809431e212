package dev.risky.spring.web;

import dev.risky.spring.Causes;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Tells a client that left from a failure of the server. It goes by type alone: "Broken pipe" is also what a lost
 * connection to another service says.
 */
final class ClientDisconnects {

    private ClientDisconnects() {}

    static boolean is(Throwable thrown, HttpServletResponse response) {
        return response.isCommitted() ? Causes.mayBeHangUp(thrown) : Causes.isHangUp(thrown);
    }
}
