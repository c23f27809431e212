package dev.risky.spring.report;

import dev.risky.spring.Internal;
import dev.risky.spring.SafeLog;
import dev.risky.spring.problem.ErrorCatalogue;

/** Answers where an Err came from. It names no argument and no member, so it may be switched on in production. */
@Internal
public final class CallLog {

    private static final SafeLog log = SafeLog.of("dev.risky.calls");

    private CallLog() {}

    public static void err(String method, Object error, ErrorCatalogue catalogue) {
        if (log.isDebugEnabled()) {
            log.debug(LogText.oneLine(method + " gave " + catalogue.codeOf(error)), null);
        }
    }
}
