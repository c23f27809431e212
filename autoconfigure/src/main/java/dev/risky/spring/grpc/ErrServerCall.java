package dev.risky.spring.grpc;

import dev.risky.ErrException;
import dev.risky.spring.Causes;
import dev.risky.spring.report.ErrorReport;
import dev.risky.spring.report.ErrorReporter;
import dev.risky.spring.report.ReportContext;
import dev.risky.spring.report.ReportSite;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.Status;
import java.util.Locale;
import java.util.Objects;

/** A call that reports the error in an {@code ErrException}, and closes with that error's status. */
final class ErrServerCall<Q, R> extends SimpleForwardingServerCall<Q, R> {

    private final ErrorReporter reporter;
    private volatile boolean isClosed;

    ErrServerCall(ServerCall<Q, R> call, ErrorReporter reporter) {
        super(call);
        this.reporter = reporter;
    }

    /** Closes the call for an exception that carries an error. Any other exception is left to gRPC. */
    void closeOrRethrow(RuntimeException thrown) {
        if (isClosed || !(Causes.unwrap(thrown) instanceof ErrException carrier)) {
            throw thrown;
        }
        close(carrier);
    }

    /** An exception that the service gives to {@code StreamObserver.onError} arrives here, as the status's cause. */
    @Override
    public void close(Status status, Metadata trailers) {
        Throwable cause = status.getCause();
        if (cause != null
                && Causes.unwrap(cause) instanceof ErrException carrier
                && !isChosenByService(status, cause)) {
            close(carrier);
        } else {
            isClosed = true;
            super.close(status, trailers);
        }
    }

    /**
     * {@code Status.fromThrowable} gives UNKNOWN, or the status of another service that it finds among the causes.
     * Kotlin's stubs close with that status.
     */
    private static boolean isChosenByService(Status status, Throwable cause) {
        Status derived = Status.fromThrowable(cause);
        return status.getCode() != Status.Code.UNKNOWN
                && !(status.getCode() == derived.getCode()
                        && Objects.equals(status.getDescription(), derived.getDescription()));
    }

    private void close(ErrException carrier) {
        String method = getMethodDescriptor().getFullMethodName();
        ErrorReport report = reporter.report(
                carrier.error(),
                new ReportContext(
                        () -> ReportSite.of(method + " answered", method), carrier, Locale.getDefault(), null));
        Status status = ErrorStatuses.of(report);
        String service = Objects.toString(getMethodDescriptor().getServiceName(), "");
        Metadata trailers = new ErrorDetails(report, status, service).toTrailers();
        isClosed = true;
        // gRPC sends no cause to the client. The call's observation records it as the error.
        super.close(status.withCause(carrier), trailers);
    }
}
