package dev.risky.spring.report;

import static java.util.Objects.requireNonNull;

import dev.risky.ErrException;
import dev.risky.spring.Causes;
import dev.risky.spring.SafeLog;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorVariant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.StringUtils;
import org.springframework.util.function.SingletonSupplier;

/** Writes the entries of the fault log, and tells the {@link FaultListener} of each. */
final class FaultWriter {

    static final String LOGGER = "dev.risky.faults";

    /** These keep an entry without a stack under 1 KB in the ECS format. */
    private static final int LONGEST_SITE = 100;

    private static final int LONGEST_REPEAT = 240;

    private static final SafeLog log = SafeLog.of(LOGGER);

    private final ErrorCatalogue catalogue;
    private final BeanFactory beans;
    private final Supplier<Optional<FaultListener>> listener;
    private final LoggedStacks stacks = new LoggedStacks(System::nanoTime);

    FaultWriter(ErrorCatalogue catalogue, BeanFactory beans) {
        this.catalogue = catalogue;
        this.beans = beans;
        this.listener = SingletonSupplier.of(() ->
                Optional.ofNullable(beans.getBeanProvider(FaultListener.class).getIfAvailable()));
    }

    /** Logs a new fault under a new id, with the exception's stack unless the log has just had that stack. */
    Fault write(Object error, @Nullable Throwable thrown, ReportSite site, KnownFaults.@Nullable Entry known) {
        ErrorVariant variant = catalogue.variantOf(catalogue.leadOf(error));
        String method = known != null && known.origin() != null ? known.origin() : site.method();
        String remoteId = known == null ? null : known.remoteErrorId();
        Throwable cause = thrown instanceof ErrException ? Causes.next(thrown) : thrown;
        Fault fault = new Fault(
                newId(site.traceId()),
                method == null ? "unknown" : method.replaceFirst("\\(.*", ""),
                variant.code(),
                variant.status(),
                cause == null ? null : cause.getClass().getName(),
                site.route());
        String stackId = thrown == null ? null : stacks.earlierEntry(fault, thrown);

        String what = log.guard("describe a fault", () -> ErrorText.of(error, catalogue), variant.name());
        String line = stackId == null
                ? line(site.description(), fault) + ": " + what
                : line(StringUtils.truncate(site.description(), LONGEST_SITE), fault) + ": "
                        + briefly(what, requireNonNull(thrown));
        String notes =
                (site.description().startsWith(fault.origin()) || method == null ? "" : ", from " + fault.origin())
                        + (remoteId == null ? "" : ", remote errorId " + remoteId)
                        + (stackId == null ? "" : ", stack under " + stackId);
        Map<String, Object> fields = fieldsOf(fault);
        Optional.ofNullable(remoteId).ifPresent(id -> fields.put("remoteErrorId", id));
        Optional.ofNullable(stackId).ifPresent(id -> fields.put("stackErrorId", id));
        log.error(ErrorText.oneLine(line) + ErrorText.oneLine(notes), fields, stackId == null ? thrown : null);
        tell(heard -> heard.onFault(fault));
        return fault;
    }

    /** Logs the exception that has since been wrapped around a logged fault, in one line. */
    void writeWrapper(Fault fault, Throwable wrapper, ReportSite site) {
        StackTraceElement[] frames = wrapper.getStackTrace();
        String text = ErrorText.ofException(wrapper) + (frames.length == 0 ? "" : " at " + frames[0]);
        log.error(ErrorText.oneLine(line(site.description(), fault) + ", wrapped in " + text), fieldsOf(fault), null);
    }

    /** Notes that a logged fault has reached another place. */
    void writeRepeat(Fault fault, ReportSite site) {
        String route = site.route();
        if (fault.route() == null && route != null) {
            tell(heard -> heard.onRoute(fault, route));
        }
        if (log.isDebugEnabled()) {
            log.debug(ErrorText.oneLine(line(site.description(), fault)), null);
        }
    }

    /** Logs an error that throws when it is read, and returns its id. */
    String writeUnreadable(Object error, Throwable unreadable, ReportSite site) {
        String errorId = newId(site.traceId());
        log.error(
                ErrorText.oneLine(site.description() + " a " + error.getClass().getName()
                        + " that could not be read, errorId " + errorId),
                Map.of("errorId", errorId),
                unreadable);
        return errorId;
    }

    private static String line(String description, Fault fault) {
        return description + " " + fault.status() + " " + fault.code() + ", errorId " + fault.errorId();
    }

    /** Two exceptions with one stack may differ in their messages, so the root cause's message stays. */
    private static String briefly(String what, Throwable thrown) {
        Throwable root = Causes.of(thrown).reduce((link, next) -> next).orElse(thrown);
        return StringUtils.truncate(what, LONGEST_REPEAT / 2) + "; "
                + StringUtils.truncate(ErrorText.ofException(root), LONGEST_REPEAT / 2);
    }

    private static Map<String, Object> fieldsOf(Fault fault) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("errorId", fault.errorId());
        fields.put("errorCode", ErrorText.oneLine(fault.code()));
        fields.put("status", fault.status());
        fields.put("origin", fault.origin());
        Optional.ofNullable(fault.route()).ifPresent(route -> fields.put("route", route));
        return fields;
    }

    private void tell(Consumer<FaultListener> news) {
        log.guard("keep a fault for the endpoint", () -> listener.get().ifPresent(news));
    }

    /** A random id need not be secret, and the {@code SecureRandom} of {@code UUID.randomUUID()} may block an event loop. */
    private String newId(@Nullable String traceId) {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        return Optional.ofNullable(traceId)
                .or(() -> TraceIds.current(beans))
                .orElseGet(() -> new UUID(random.nextLong(), random.nextLong()).toString());
    }
}
