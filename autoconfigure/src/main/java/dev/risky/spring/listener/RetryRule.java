package dev.risky.spring.listener;

import dev.risky.ErrException;
import dev.risky.Failure;
import dev.risky.spring.MisuseException;
import dev.risky.spring.problem.ErrorCatalogue;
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

    /** From another service, these speak of our credentials or of its address, and not of the message. */
    private static final Set<Integer> NOT_ABOUT_THE_MESSAGE = Set.of(401, 403, 404, 405, 406, 407, 415);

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
        Object lead = catalogue.leadOf(carrier.error());
        int status = catalogue.variantOf(lead).status();
        boolean isRemote = lead instanceof Failure failure && failure.isRemote();
        return status < 500 && !PASSING.contains(status) && !(isRemote && NOT_ABOUT_THE_MESSAGE.contains(status));
    }
}
