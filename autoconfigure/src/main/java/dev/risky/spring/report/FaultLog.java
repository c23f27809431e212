package dev.risky.spring.report;

import static java.util.Objects.requireNonNull;

import dev.risky.EarlyReturn;
import dev.risky.ErrException;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.Causes;
import dev.risky.spring.SafeLog;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.FromVariant;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;

/**
 * Logs each fault (a 5xx) once, under the id that the client receives. An exception is logged where it is converted to
 * an Err, and a returned Err is logged where it leaves the application. No method of this class throws, or modifies an
 * exception that it is given.
 */
final class FaultLog {

    private static final SafeLog log = SafeLog.of(FaultWriter.LOGGER);

    private final ErrorCatalogue catalogue;
    private final FaultWriter writer;

    FaultLog(ErrorCatalogue catalogue, BeanFactory beans) {
        this.catalogue = catalogue;
        this.writer = new FaultWriter(catalogue, beans);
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
        ReportSite site = ReportSite.of(method + " threw, and gave", method);
        KnownFaults.Entry entry = KnownFaults.findThrown(exception);
        if (entry == null || entry.logged() == null) {
            Fault fault = writer.write(error, withHiddenCause(carriedBy(exception)), site, entry);
            entry = KnownFaults.Entry.of(fault.origin(), null, fault);
            KnownFaults.remember(entry, carriedBy(exception), ErrorOrigins.causeOf(error, catalogue));
        } else {
            logRepeat(exception, site, entry);
        }
        KnownFaults.remember(entry, err, error, catalogue.leadOf(error));
    }

    /** Notes a method as the origin of each fault in an Err that it gives, unless another method gave that fault first. */
    void noteOrigin(Result.Err<?, ?> err, String method) {
        Object lead = catalogue.leadOf(err.error());
        // Another service's 4xx leaves as a 502, and so may become a fault.
        if (!catalogue.isFault(lead) && !(lead instanceof Failure failure && failure.isRemote())) {
            return;
        }
        List<Object> parts = catalogue.partsOf(err.error());
        for (Object part : parts) {
            Object holder = parts.size() == 1 ? err : part;
            KnownFaults.Entry known = KnownFaults.find(holder);
            // An Err that has left and is returned again is a constant, and so a new fault.
            if (known == null
                    || known.origin() == null
                    || (known.logged() == null && known.hasLeft().get())) {
                KnownFaults.Entry entry =
                        KnownFaults.Entry.of(method, known == null ? null : known.remoteErrorId(), null);
                KnownFaults.remember(entry, holder, part, ErrorOrigins.causeOf(part, catalogue));
            } else if (holder == err) {
                KnownFaults.remember(known, err);
            }
        }
    }

    /**
     * Logs a fault that leaves the application, unless it was logged before, and returns its {@code errorId}.
     *
     * @param source the Err or {@link ErrException} that held the error. An enum constant is shared, so only its source
     *     shows that it was logged before.
     */
    String logOutgoing(Object error, @Nullable Object source, ReportSite site) {
        try {
            return doLogOutgoing(error, source, site);
        } catch (Throwable unreadable) {
            return writer.writeUnreadable(error, unreadable, site);
        }
    }

    private String doLogOutgoing(Object error, @Nullable Object source, ReportSite site) {
        KnownFaults.Entry known = source == null ? null : KnownFaults.find(source);
        known = known != null ? known : KnownFaults.find(error);
        Throwable cause = ErrorOrigins.causeOf(error, catalogue);
        Fault fault = known == null ? null : known.logged();
        if (known == null || fault == null) {
            fault = writer.write(error, cause, site, known);
        } else {
            logRepeat(cause, site, known);
            // A translator may return one instance for every exception, so only an error with a cause stays known.
            if (cause == null) {
                KnownFaults.forget(error);
            }
        }
        if (known != null) {
            known.hasLeft().set(true);
        }
        if (source instanceof ErrException) {
            KnownFaults.remember(KnownFaults.Entry.of(fault.origin(), null, fault), source);
        }
        return fault.errorId();
    }

    /**
     * Logs the errors that are hidden in an error that leaves the application. A {@code @From} variant with a 4xx
     * mapping of its own hides another layer's error, which may be a fault.
     */
    void logHiddenErrors(Object error, Supplier<ReportSite> site) {
        log.guard("log the error inside a wrapper", () -> doLogHiddenErrors(error, site), false);
    }

    /** Returns whether the error has a {@code @From} variant that hides another error. */
    private boolean doLogHiddenErrors(Object error, Supplier<ReportSite> site) {
        boolean hides = false;
        for (Object part : catalogue.partsOf(error)) {
            Object hidden = FromVariant.inside(part);
            if (hidden != null && !catalogue.isFault(part)) {
                hides = true;
                Supplier<String> inPlace =
                        () -> site.get().description() + " " + catalogue.codeOf(part) + " in place of";
                if (catalogue.isFault(hidden)) {
                    logOutgoing(hidden, null, site.get().with(inPlace.get()));
                } else if (!doLogHiddenErrors(hidden, site) && log.isDebugEnabled()) {
                    log.debug(
                            ErrorText.oneLine(inPlace.get() + " " + ErrorText.of(hidden, catalogue)),
                            ErrorOrigins.causeOf(hidden, catalogue));
                }
            }
        }
        return hides;
    }

    /** An exception that has since been wrapped around a logged fault is new information, so it gets a line of its own. */
    private void logRepeat(@Nullable Throwable cause, ReportSite site, KnownFaults.Entry entry) {
        Fault fault = requireNonNull(entry.logged());
        Throwable outer = cause == null ? null : carriedBy(Causes.unwrap(cause));
        if (outer != null && !(outer instanceof ErrException) && !KnownFaults.isKnown(outer)) {
            KnownFaults.remember(entry, outer);
            writer.writeWrapper(fault, outer, site);
        }
        writer.writeRepeat(fault, site);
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
}
