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
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;

/**
 * Logs each fault (a 5xx) once, under the id that the client receives. An exception is logged where it is converted to
 * an Err, and a returned Err is logged where it leaves the application. No method of this class throws, or modifies an
 * exception that it is given.
 */
@Internal
public final class FaultLog {

    private static final SafeLog log = SafeLog.of("dev.risky.faults");

    /**
     * Remembers the logged exceptions, Errs and errors by identity, because two equal errors are two faults. The map is
     * static because an error may pass from one application context to another.
     */
    private static final WeakIdentityMap<Entry> LOGGED = new WeakIdentityMap<>();

    /** Holds the id of a logged fault, and whether the fault has left the application. */
    private record Entry(String errorId, AtomicBoolean hasLeft) {}

    private final ErrorCatalogue catalogue;
    private final BeanFactory beans;

    FaultLog(ErrorCatalogue catalogue, BeanFactory beans) {
        this.catalogue = catalogue;
        this.beans = beans;
    }

    /** Logs an exception that a method's conversion rules have just converted to this Err, if the Err is a fault. */
    void logConverted(Throwable thrown, Result.Err<?, ?> err, String method) {
        log.guard("log a fault", () -> doLogConverted(thrown, err, method));
    }

    private void doLogConverted(Throwable thrown, Result.Err<?, ?> err, String method) {
        Object error = err.error();
        // A possible disconnect is left to the entry point, which alone can tell whether its own client disconnected.
        if (!catalogue.isFault(error) || Causes.mayBeHangUp(thrown)) {
            return;
        }
        Throwable exception = Causes.unwrap(thrown);
        Throwable cause = ErrorOrigins.causeOf(error, catalogue);
        Entry entry = find(exception);
        // An exception that has left the application and is thrown again is a shared instance, so this is a new fault.
        if (entry == null
                || (entry.hasLeft.get() && !(exception instanceof ErrException) && LOGGED.get(exception) != null)) {
            entry = new Entry(newId(null), new AtomicBoolean());
            log.error(line(method + " threw, and gave", error, entry), withHiddenCause(carriedBy(exception)));
            LOGGED.put(carriedBy(exception), entry);
            if (exception instanceof ErrException && cause != null) {
                LOGGED.put(cause, entry);
            }
        } else {
            logRepeat(exception, method + " threw, and gave", error, entry);
        }
        LOGGED.put(err, entry);
        if (!(error instanceof Enum<?>) && KotlinTypes.instanceOf(error.getClass()) == null && cause == null) {
            LOGGED.put(error, entry);
        }
    }

    /**
     * Logs a fault that leaves the application, unless it was logged before, and returns its {@code errorId}.
     *
     * @param source the Err or {@link ErrException} that held the error. An enum constant is shared, so only its source
     *     shows that it was logged before.
     * @param how the start of the log line, such as "GET /orders answered"
     */
    String logOutgoing(Object error, @Nullable Object source, String how, @Nullable String traceId) {
        try {
            return doLogOutgoing(error, source, how, traceId);
        } catch (Throwable unreadable) {
            String errorId = newId(traceId);
            String line = how + " a " + error.getClass().getName() + " that could not be read, errorId " + errorId;
            log.error(ErrorText.oneLine(line), unreadable);
            return errorId;
        }
    }

    private String doLogOutgoing(Object error, @Nullable Object source, String how, @Nullable String traceId) {
        Entry entry = source == null ? null : find(source);
        entry = entry != null ? entry : find(error);
        Throwable cause = ErrorOrigins.causeOf(error, catalogue);
        if (entry == null) {
            entry = new Entry(newId(traceId), new AtomicBoolean());
            log.error(line(how, error, entry), cause);
        } else {
            logRepeat(cause, how, error, entry);
        }
        entry.hasLeft.set(true);
        // Forget the error, because a translator may return the same instance for every exception.
        if (!(error instanceof Throwable)) {
            LOGGED.remove(error);
        }
        if (source instanceof ErrException) {
            LOGGED.put(source, entry);
        }
        return entry.errorId;
    }

    /**
     * Logs the errors that are hidden in an error that leaves the application. A {@code @From} variant with a 4xx
     * mapping of its own hides another layer's error, which may be a fault.
     */
    void logHiddenErrors(Object error, Supplier<String> how) {
        log.guard("log the error inside a wrapper", () -> doLogHiddenErrors(error, how), false);
    }

    /** Returns whether the error has a {@code @From} variant that hides another error. */
    private boolean doLogHiddenErrors(Object error, Supplier<String> how) {
        boolean hides = false;
        for (Object part : catalogue.partsOf(error)) {
            Object hidden = FromVariant.inside(part);
            if (hidden != null && !catalogue.isFault(part)) {
                hides = true;
                Supplier<String> inPlace = () -> how.get() + " " + catalogue.codeOf(part) + " in place of";
                if (catalogue.isFault(hidden)) {
                    logOutgoing(hidden, null, inPlace.get(), null);
                } else if (!doLogHiddenErrors(hidden, how) && log.isDebugEnabled()) {
                    log.debug(
                            ErrorText.oneLine(inPlace.get() + " " + ErrorText.of(hidden, catalogue)),
                            ErrorOrigins.causeOf(hidden, catalogue));
                }
            }
        }
        return hides;
    }

    /**
     * Returns the Err for an early return whose error has been converted to the given error. The log treats the new Err
     * and the original Err as the same fault.
     */
    public static Result.Err<?, ?> passedOn(ErrException early, Object error) {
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
        return ErrorOrigins.of(start).stream()
                .map(LOGGED::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    /**
     * Logs a fault whose stack trace is already in the log. An exception that has since been wrapped around the fault
     * is new information, so it gets one line at error level. Otherwise the line is at debug level.
     */
    private void logRepeat(@Nullable Throwable cause, String how, Object error, Entry entry) {
        Throwable outer = cause == null ? null : carriedBy(Causes.unwrap(cause));
        if (outer != null && !(outer instanceof ErrException) && LOGGED.get(outer) == null) {
            LOGGED.put(outer, entry);
            StackTraceElement[] frames = outer.getStackTrace();
            String wrapper = ErrorText.ofException(outer) + (frames.length == 0 ? "" : " at " + frames[0]);
            log.error(line(how, error, entry) + ErrorText.oneLine(", wrapped in " + wrapper), null);
        } else if (log.isDebugEnabled()) {
            log.debug(line(how, error, entry), null);
        }
    }

    /**
     * Returns a copy of an {@link ErrException} whose cause is the exception inside its error. {@code unwrap()} cannot
     * find an exception inside a variant, but that exception's stack trace shows what went wrong.
     */
    private Throwable withHiddenCause(Throwable thrown) {
        if (!(thrown instanceof ErrException source) || source.getCause() != null) {
            return thrown;
        }
        Throwable cause = ErrorOrigins.causeOf(source.error(), catalogue);
        if (cause == null) {
            return thrown;
        }
        Throwable copy = new ErrException(String.valueOf(source.getMessage()), source.err(), cause);
        copy.setStackTrace(source.getStackTrace());
        Stream.of(source.getSuppressed()).forEach(copy::addSuppressed);
        return copy;
    }

    /** An early return has no stack trace, so its cause is used in its place if it has one. */
    private static Throwable carriedBy(Throwable thrown) {
        return thrown instanceof EarlyReturn early && early.getCause() != null ? early.getCause() : thrown;
    }

    /** A random id need not be secret, and the {@code SecureRandom} of {@code UUID.randomUUID()} may block an event loop. */
    private String newId(@Nullable String traceId) {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        return Optional.ofNullable(traceId)
                .or(() -> TraceIds.current(beans))
                .orElseGet(() -> new UUID(random.nextLong(), random.nextLong()).toString());
    }

    private String line(String how, Object error, Entry entry) {
        ErrorVariant variant = catalogue.variantOf(catalogue.leadOf(error));
        String what = log.guard("describe a fault", () -> ErrorText.of(error, catalogue), variant.name());
        return ErrorText.oneLine(
                "%s %d %s, errorId %s: %s".formatted(how, variant.status(), variant.code(), entry.errorId, what));
    }
}
