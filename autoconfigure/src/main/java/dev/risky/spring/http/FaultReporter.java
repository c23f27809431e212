package dev.risky.spring.http;

import dev.risky.ErrException;
import dev.risky.Result;
import dev.risky.spring.Internal;
import dev.risky.spring.SafeLog;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.report.Faults;
import dev.risky.spring.report.Report;
import dev.risky.spring.report.TraceIds;
import io.micrometer.observation.Observation;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Hands a request's 5xx to the log, and marks the request's observation with it. */
@Internal
public final class FaultReporter {

    private static final String CARRIER = FaultReporter.class.getName() + ".carrier";

    private static final SafeLog log = SafeLog.of(FaultReporter.class);

    /** Stands in for the cause of a fault that has none. */
    private static final class ServerFault extends RuntimeException {
        private static final long serialVersionUID = 1L;

        ServerFault(String code) {
            super(code, null, false, false);
        }
    }

    private record Reported(Object error, List<String> errorIds) {}

    private final Faults faults;
    private final ErrorCatalogue catalogue;

    public FaultReporter(Faults faults, ErrorCatalogue catalogue) {
        this.faults = faults;
        this.catalogue = catalogue;
    }

    /** A converter is given only the error, but the log knows a fault by its Err too. */
    public static void noteCarrier(Result.Err<?, ?> err, Exchange request) {
        request.setAttribute(CARRIER, err);
    }

    public static void noteCarrier(ErrException thrown, Exchange request) {
        request.setAttribute(CARRIER, thrown);
    }

    /** Gives the {@code errorId} of each of the report's faults. An error that comes back from the error dispatch keeps those that it has. */
    public List<String> report(Object error, Report report, Exchange request) {
        if (request.attribute(Reported.class.getName()) instanceof Reported earlier
                && log.guard("compare two errors", () -> Objects.equals(earlier.error(), error), false)) {
            return earlier.errorIds();
        }
        Supplier<String> how = () -> request.method() + " " + request.path() + " answered";
        if (faults.refused(error, how)) {
            request.setAttribute(Reported.class.getName(), new Reported(error, List.of()));
        }
        if (report.status() < 500) {
            return List.of();
        }
        // What carries several faults says nothing of which is which.
        Object carrier = report.others().isEmpty() ? request.attribute(CARRIER) : null;
        Observation observation = request.observation();
        String traceId = traceIdOf(observation);
        List<String> errorIds = report.faults().stream()
                .map(fault -> faults.left(fault.error(), carrier, how.get(), traceId))
                .toList();
        request.setAttribute(CARRIER, null);
        request.setAttribute(Reported.class.getName(), new Reported(error, errorIds));
        if (observation != null) {
            markFailed(observation, report.error());
        }
        return errorIds;
    }

    /** Logs an error that can no longer be sent, whatever its status, since no client will see it. Gives its {@code errorId}. */
    String reportUnsent(Object error, Report report, Exchange request) {
        String how = request.method() + " " + request.path() + " had committed its response, and then gave";
        faults.refused(error, () -> how);
        Object carrier = report.others().isEmpty() ? request.attribute(CARRIER) : null;
        String traceId = traceIdOf(request.observation());
        String errorId = faults.left(report.error(), carrier, how, traceId);
        report.faults().stream().skip(1).forEach(other -> faults.left(other.error(), null, how, traceId));
        return errorId;
    }

    private static @Nullable String traceIdOf(@Nullable Observation observation) {
        return observation == null
                ? null
                : TraceIds.of(observation.getContext()).orElse(null);
    }

    private void markFailed(Observation observation, Object error) {
        try {
            observation.error(catalogue.causeOf(error).orElseGet(() -> new ServerFault(catalogue.codeOf(error))));
        } catch (Throwable broken) {
            log.warn("An observation handler failed; the problem is sent all the same.", broken);
        }
    }
}
