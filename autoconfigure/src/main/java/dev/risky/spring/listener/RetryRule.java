package dev.risky.spring.listener;

import dev.risky.ErrException;
import dev.risky.spring.Internal;
import dev.risky.spring.problem.HttpStatuses;
import dev.risky.spring.report.ErrorReporter;
import java.util.Set;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;

/** Which Errs a broker's listener is tried again for. */
@Internal
public enum RetryRule {
    ALL,
    FAULTS;

    private static final String PROPERTY = "risky.listener.retry";

    /** The 4xx that say "not now", and not "never". */
    private static final Set<Integer> PASSING = Set.of(408, 409, 423, 425, 429);

    public static RetryRule of(Environment environment) {
        return Binder.get(environment).bind(PROPERTY, RetryRule.class).orElseGet(() -> ALL);
    }

    /** Whether no further try is to be made. */
    public boolean givesUpOn(Exception thrown, ErrorReporter reporter) {
        if (this == ALL || !(thrown instanceof ErrException carrier)) {
            return false;
        }
        int status = reporter.statusOf(carrier.error());
        return !HttpStatuses.isFault(status) && !PASSING.contains(status);
    }
}
