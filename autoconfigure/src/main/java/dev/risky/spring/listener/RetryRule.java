package dev.risky.spring.listener;

import dev.risky.ErrException;
import dev.risky.spring.Internal;
import dev.risky.spring.problem.HttpStatuses;
import dev.risky.spring.report.ErrorReporter;
import java.util.Set;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;

/** Decides for which Errs a broker calls its listener again. */
@Internal
public enum RetryRule {
    ALL,
    FAULTS;

    private static final String PROPERTY = "risky.listener.retry";

    /** The client errors that may be gone when the message is tried again. */
    private static final Set<Integer> TEMPORARY = Set.of(408, 409, 423, 425, 429);

    public static RetryRule of(Environment environment) {
        return Binder.get(environment).bind(PROPERTY, RetryRule.class).orElseGet(() -> ALL);
    }

    /** Whether no further try is to be made. */
    public boolean givesUpOn(Exception thrown, BeanFactory beans) {
        if (this == ALL || !(thrown instanceof ErrException err)) {
            return false;
        }
        int status = beans.getBean(ErrorReporter.BEAN_NAME, ErrorReporter.class).statusOf(err.error());
        return !HttpStatuses.isFault(status) && !TEMPORARY.contains(status);
    }
}
