package dev.risky.spring.report;

import dev.risky.spring.Internal;
import dev.risky.spring.SafeLog;
import dev.risky.spring.problem.ErrorCatalogue;

/**
 * Logs which method returned each Err, at debug level. A line has no argument and no member of the error, so the logger
 * is safe to enable in production.
 */
@Internal
public final class CallLog {

    private static final SafeLog log = SafeLog.of("dev.risky.calls");

    private CallLog() {}

    public static void err(String method, Object error, ErrorCatalogue catalogue) {
        if (log.isDebugEnabled()) {
            log.debug(ErrorText.oneLine(method + " gave " + catalogue.codeOf(error)), null);
        }
    }
}
