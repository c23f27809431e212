package dev.risky.spring.listener;

import dev.risky.ErrException;
import dev.risky.spring.MisuseException;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.Relayed;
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

    /** Whether no further try is to be made. Another service's refusal of our own credentials may pass. */
    boolean givesUpOn(Exception thrown, ErrorCatalogue catalogue) {
        if (this == ALL || !(thrown instanceof ErrException carrier)) {
            return false;
        }
        int status = catalogue
                .variantOf(Relayed.onward(catalogue.leadOf(carrier.error())))
                .status();
        return status < 500 && !PASSING.contains(status);
    }
}
