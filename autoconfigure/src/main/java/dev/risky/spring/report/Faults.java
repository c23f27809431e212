package dev.risky.spring.report;

import dev.risky.EarlyReturn;
import dev.risky.ErrException;
import dev.risky.Result;
import dev.risky.spring.Causes;
import dev.risky.spring.Internal;
import dev.risky.spring.KotlinTypes;
import dev.risky.spring.SafeLog;
import dev.risky.spring.WeakIdentityMap;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorVariant;
import dev.risky.spring.problem.FromVariant;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;

/**
 * Logs each 5xx once, under the id that its client is given: an exception where it becomes an Err, and a returned Err
 * where it leaves the application. No method here throws, or changes an exception that it is given.
 */
@Internal
public final class Faults {

    private static final SafeLog log = SafeLog.of("dev.risky.faults");

    /** By exception, Err and error. Two equal errors are two faults. It is static, as an error may pass from one context to another. */
    private static final WeakIdentityMap<Entry> LOGGED = new WeakIdentityMap<>();

    private static final class Entry {

        final String errorId;
        volatile boolean hasLeft;

        Entry(String errorId) {
            this.errorId = errorId;
        }
    }

    private final ErrorCatalogue catalogue;
    private final BeanFactory beans;

    Faults(ErrorCatalogue catalogue, BeanFactory beans) {
        this.catalogue = catalogue;
        this.beans = beans;
    }

    /** For an exception that the method's rules have just made this new Err of. */
    void converted(Throwable thrown, Result.Err<?, ?> err, String method) {
        log.guard("log a fault", () -> logConverted(thrown, err, method));
    }

    private void logConverted(Throwable thrown, Result.Err<?, ?> err, String method) {
        Object error = err.error();
        // Only the edge can tell whether it was our own client that left.
        if (!catalogue.isFault(error) || Causes.mayBeHangUp(thrown)) {
            return;
        }
        Throwable exception = Causes.unwrap(thrown);
        Throwable cause = Origins.causeOf(error, catalogue);
        Entry entry = find(exception);
        // An exception that was answered once and is thrown again is a shared one, and this is another failure.
        if (entry == null || (entry.hasLeft && !(exception instanceof ErrException) && LOGGED.get(exception) != null)) {
            entry = new Entry(newId(null));
            log.error(line(method + " threw, and gave", error, entry), withHiddenCause(carriedBy(exception)));
            LOGGED.put(carriedBy(exception), entry);
            if (exception instanceof ErrException && cause != null) {
                LOGGED.put(cause, entry);
            }
        } else {
            mention(exception, method + " threw, and gave", error, entry);
        }
        LOGGED.put(err, entry);
        if (!(error instanceof Enum<?>) && KotlinTypes.instanceOf(error.getClass()) == null && cause == null) {
            LOGGED.put(error, entry);
        }
    }

    /**
     * For a fault that leaves the application. Gives its {@code errorId}.
     *
     * @param carrier the Err or {@link ErrException} that it came in; by that alone is an enum constant known again
     * @param how as in "GET /orders answered"
     */
    String left(Object error, @Nullable Object carrier, String how, @Nullable String traceId) {
        try {
            return logLeft(error, carrier, how, traceId);
        } catch (Throwable unreadable) {
            String errorId = newId(traceId);
            log.error(
                    LogText.oneLine("%s a %s that could not be read, errorId %s"
                            .formatted(how, error.getClass().getName(), errorId)),
                    unreadable);
            return errorId;
        }
    }

    private String logLeft(Object error, @Nullable Object carrier, String how, @Nullable String traceId) {
        Entry entry = carrier == null ? null : find(carrier);
        entry = entry != null ? entry : find(error);
        Throwable cause = Origins.causeOf(error, catalogue);
        if (entry == null) {
            entry = new Entry(newId(traceId));
            log.error(line(how, error, entry), cause);
        } else {
            mention(cause, how, error, entry);
        }
        entry.hasLeft = true;
        // A translator may give one instance for every exception.
        if (!(error instanceof Throwable)) {
            LOGGED.remove(error);
        }
        if (carrier instanceof ErrException) {
            LOGGED.put(carrier, entry);
        }
        return entry.errorId;
    }

    /**
     * For any error that leaves the application. A wrapper that answers with a 4xx of its own hides another layer's error,
     * which may be a fault.
     */
    void refused(Object error, Supplier<String> how) {
        log.guard("log the error inside a wrapper", () -> logRefused(error, how), false);
    }

    /** Tells whether there was such a wrapper. */
    private boolean logRefused(Object error, Supplier<String> how) {
        boolean hides = false;
        for (Object part : catalogue.partsOf(error)) {
            Object hidden = FromVariant.inside(part);
            if (hidden != null && !catalogue.isFault(part)) {
                hides = true;
                Supplier<String> inPlace = () -> how.get() + " " + catalogue.codeOf(part) + " in place of";
                if (catalogue.isFault(hidden)) {
                    left(hidden, null, inPlace.get(), null);
                } else if (!logRefused(hidden, how) && log.isDebugEnabled()) {
                    log.debug(
                            LogText.oneLine(inPlace.get() + " " + ErrorText.of(hidden, catalogue)),
                            Origins.causeOf(hidden, catalogue));
                }
            }
        }
        return hides;
    }

    /** The Err that an early return stands for where its error has become this one. The log knows it as the same fault. */
    public static Result.Err<?, ?> passedOn(EarlyReturn early, Object error) {
        for (Throwable ofClose : early.getSuppressed()) {
            log.error("A resource failed to close while orReturn() left its method; the caller gets the Err.", ofClose);
        }
        if (error == early.error()) {
            return early.err();
        }
        Result.Err<?, ?> err = new Result.Err<>(error);
        Entry entry = LOGGED.get(early.err());
        if (entry != null) {
            LOGGED.put(err, entry);
        }
        return err;
    }

    private static @Nullable Entry find(Object start) {
        return Origins.of(start).stream()
                .map(LOGGED::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    /** The stack is in the log already. An exception that was wrapped around it since is still news. */
    private void mention(@Nullable Throwable cause, String how, Object error, Entry entry) {
        Throwable wrapper = cause == null ? null : carriedBy(Causes.unwrap(cause));
        if (wrapper != null && !(wrapper instanceof ErrException) && LOGGED.get(wrapper) == null) {
            LOGGED.put(wrapper, entry);
            String thrownAt = Stream.of(wrapper.getStackTrace())
                    .findFirst()
                    .map(frame -> " at " + frame)
                    .orElse("");
            log.error(
                    line(how, error, entry)
                            + LogText.oneLine(", wrapped in " + ErrorText.ofException(wrapper) + thrownAt),
                    null);
        } else if (log.isDebugEnabled()) {
            log.debug(line(how, error, entry), null);
        }
    }

    /**
     * {@code unwrap()} cannot find the exception inside a variant, and that exception's stack says what went wrong. The log
     * gets a copy that has it as its cause.
     */
    private Throwable withHiddenCause(Throwable thrown) {
        if (!(thrown instanceof ErrException carrier) || carrier.getCause() != null) {
            return thrown;
        }
        Throwable cause = Origins.causeOf(carrier.error(), catalogue);
        if (cause == null) {
            return thrown;
        }
        Throwable copy = new ErrException(String.valueOf(carrier.getMessage()), carrier.err(), cause);
        copy.setStackTrace(carrier.getStackTrace());
        Stream.of(carrier.getSuppressed()).forEach(copy::addSuppressed);
        return copy;
    }

    /** An early return has no stack of its own. */
    private static Throwable carriedBy(Throwable thrown) {
        return thrown instanceof EarlyReturn early && early.getCause() != null ? early.getCause() : thrown;
    }

    private String newId(@Nullable String traceId) {
        return Optional.ofNullable(traceId).or(() -> TraceIds.current(beans)).orElseGet(Faults::randomId);
    }

    /** An id is no secret, and {@code UUID.randomUUID()} may block an event loop. */
    private static String randomId() {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        return new UUID(random.nextLong(), random.nextLong()).toString();
    }

    private String line(String how, Object error, Entry entry) {
        ErrorVariant variant = catalogue.variantOf(catalogue.leadOf(error));
        String what = log.guard("describe a fault", () -> ErrorText.of(error, catalogue), variant.name());
        return LogText.oneLine(
                "%s %d %s, errorId %s: %s".formatted(how, variant.status(), variant.code(), entry.errorId, what));
    }
}
