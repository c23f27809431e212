package dev.risky.spring.report;

import dev.risky.ErrException;
import dev.risky.Result;
import dev.risky.spring.Internal;
import dev.risky.spring.SafeLog;
import dev.risky.spring.problem.BodyFaultLog;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorVariant;
import dev.risky.spring.problem.RemoteErrors;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.json.JsonWriter;
import org.springframework.context.ApplicationContext;
import org.springframework.context.MessageSource;
import org.springframework.context.annotation.Lazy;
import org.springframework.util.CollectionUtils;
import org.springframework.util.StringUtils;

/**
 * Decides what a reader sees of an error and whether the error is a fault, and logs each fault once. HTTP, GraphQL and
 * the listeners all ask this bean, so they cannot disagree.
 *
 * <pre>{@code
 * ReportSite site = ReportSite.of("The job answered", "Jobs.run");
 * ErrorReport report = reporter.report(err.error(), new ReportContext(() -> site, err, Locale.ROOT, null));
 * report.code(); // out-of-stock
 * report.errorId(); // null, since a 4xx is not logged
 * }</pre>
 *
 * <p>An error is classified as it leaves the application. So another service's 404, which leaves as a 502, is a fault
 * here.
 */
@Internal
@Lazy
public final class ErrorReporter implements BodyFaultLog {

    /** Each auto-configuration that reports errors imports this class, so its bean has the name of the class. */
    public static final String BEAN_NAME = ErrorReporter.class.getName();

    private static final int LONGEST_DETAIL = 500;
    private static final int MOST_ENTRIES = 100;
    private static final SafeLog log = SafeLog.of(ErrorReporter.class);

    private final ErrorCatalogue catalogue;
    private final ErrorReportFactory reportFactory;
    private final FaultLog faultLog;

    @Autowired
    ErrorReporter(ErrorCatalogue riskyErrorCatalogue, ApplicationContext context) {
        this(riskyErrorCatalogue, context, context);
    }

    public ErrorReporter(ErrorCatalogue catalogue, MessageSource messages, BeanFactory beans) {
        this.catalogue = catalogue;
        this.reportFactory = new ErrorReportFactory(catalogue, messages);
        this.faultLog = new FaultLog(catalogue, beans);
    }

    /** Describes an error for its reader, and logs the faults in it. */
    public ErrorReport report(Object error, ReportContext context) {
        return report(error, context, false);
    }

    /**
     * Reports an error that came too late to be sent. No client will see the error, so it is logged whatever its
     * status.
     */
    public ErrorReport reportUnsent(Object error, ReportContext context) {
        return report(error, context, true);
    }

    private ErrorReport report(Object error, ReportContext context, boolean isUnsent) {
        ErrorReport report = reportFactory.describe(error, context.locale(), context.view());
        faultLog.logHiddenErrors(error, context.site());
        // An Err that holds several errors cannot identify which of them was logged before.
        Object source = report.others().isEmpty() ? context.source() : null;
        return report.withErrorIds(part -> part.isFault() || isUnsent
                ? faultLog.logOutgoing(part.error(), source, context.site().get())
                : null);
    }

    /**
     * Logs the faults in an Err, and returns the Err as an exception for a framework that understands only exceptions.
     *
     * @param counter receives the error in the form in which it leaves the application
     */
    public ErrException reportAsException(Result.Err<?, ?> err, String method, Consumer<Object> counter) {
        ErrException exception = asException(err, method);
        log.guard("count and log a listener's Err", () -> {
            counter.accept(catalogue.leadOf(partsAsTheyLeave(err.error())));
            logFaults(err.error(), exception, () -> ReportSite.of(method + " gave", method));
        });
        return exception;
    }

    @Override
    public @Nullable String logInBody(Result.Err<?, ?> err) {
        try {
            return logFaults(err.error(), err, () -> ReportSite.of("A response's body held", null));
        } catch (Throwable unreadable) {
            log.couldNot("log an Err in a response", unreadable);
            return null;
        }
    }

    /** Logs each fault in an error that leaves the application, and returns the id of the first. */
    private @Nullable String logFaults(Object error, Object source, Supplier<ReportSite> site) {
        faultLog.logHiddenErrors(error, site);
        List<Object> parts = partsAsTheyLeave(error);
        return CollectionUtils.firstElement(parts.stream()
                .filter(catalogue::isFault)
                .map(fault -> faultLog.logOutgoing(fault, parts.size() == 1 ? source : null, site.get()))
                .toList());
    }

    /** Notes that a {@code @Risky} method gives this Err, so that the log can name the method where the Err leaves. */
    public void noteOrigin(Result.Err<?, ?> err, String method) {
        faultLog.noteOrigin(err, method);
    }

    /**
     * Logs the faults in an Err, and returns an exception that a framework may send to a client. Its message is the
     * problem as JSON. It has no cause, since some frameworks send the message of the root cause.
     */
    public ErrException reportAsProblem(Result.Err<?, ?> err, String method, Consumer<Object> counter) {
        log.guard("count an Err", () -> counter.accept(catalogue.leadOf(partsAsTheyLeave(err.error()))));
        ErrorReport report = report(
                err.error(),
                new ReportContext(() -> ReportSite.of(method + " gave", method), err, Locale.getDefault(), null));
        Map<String, @Nullable Object> problem = new LinkedHashMap<>(Map.of("status", report.status()));
        problem.put("detail", report.message());
        problem.putAll(report.asMembers(MOST_ENTRIES));
        return new ErrException(JsonWriter.standard().writeToString(problem), err, null);
    }

    /** Logs an exception that {@code @Risky} has just converted to this Err, if the Err is a fault. */
    public void reportConversion(Throwable thrown, Result.Err<?, ?> err, String method) {
        faultLog.logConverted(thrown, err, method);
    }

    /** Returns the status that the error has when it leaves the application. */
    public int statusOf(Object error) {
        return catalogue.variantOf(catalogue.leadOf(partsAsTheyLeave(error))).status();
    }

    /**
     * Returns the Err as an exception. Frameworks copy an exception's message into replies and dead letters, so the
     * message reveals no more than a problem would.
     */
    public ErrException asException(Result.Err<?, ?> err, String method) {
        try {
            Object error = catalogue.leadOf(partsAsTheyLeave(err.error()));
            ErrorVariant variant = catalogue.variantOf(error);
            String detail = variant.isMapped()
                    ? log.guard(
                            "write the detail of an Err",
                            () -> Objects.toString(
                                    variant.showToAnyReader(error).detail(), ""),
                            "")
                    : "";
            return new ErrException(
                    method + " gave " + variant.status() + " " + variant.code()
                            + (detail.isEmpty() ? "" : ": " + StringUtils.truncate(detail, LONGEST_DETAIL)),
                    err,
                    ErrorOrigins.causeOf(err.error(), catalogue));
        } catch (Throwable unreadable) {
            log.couldNot("describe the Err of " + method, unreadable);
            return new ErrException(method + " gave an Err", err, null);
        }
    }

    private List<Object> partsAsTheyLeave(Object error) {
        return catalogue.partsOf(error).stream().map(RemoteErrors::masked).toList();
    }
}
