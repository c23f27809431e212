package dev.risky.spring.listener;

import dev.risky.ErrException;
import dev.risky.spring.MisuseException;
import dev.risky.spring.problem.HttpStatuses;
import dev.risky.spring.report.ErrorReporter;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.core.env.Environment;

/** Which Errs a broker's listener is tried again for. */
enum RetryRule {
    ALL,
    FAULTS;

    private static final String PROPERTY = "risky.listener.retry";

    /** The 4xx that say "not now", and not "never". */
    private static final Set<Integer> PASSING = Set.of(408, 409, 423, 425, 429);

    static RetryRule of(Environment environment) {
        String value = environment.getProperty(PROPERTY, "all");
        return Stream.of(values())
                .filter(rule -> rule.name().equalsIgnoreCase(value.strip()))
                .findFirst()
                .orElseThrow(() -> new MisuseException(PROPERTY + " is '" + value + "'.", "Set it to all or faults."));
    }

    /** Whether no further try is to be made. */
    boolean givesUpOn(Exception thrown, ErrorReporter reporter) {
        if (this == ALL || !(thrown instanceof ErrException carrier)) {
            return false;
        }
        int status = reporter.statusOf(carrier.error());
        return !HttpStatuses.isFault(status) && !PASSING.contains(status);
    }
}
