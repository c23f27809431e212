package dev.risky.spring.grpc;

import dev.risky.spring.problem.HttpStatuses;
import dev.risky.spring.report.ErrorReport;
import io.grpc.Status;
import io.grpc.Status.Code;
import org.springframework.util.StringUtils;

/** Gives the report of an error its gRPC status. */
final class ErrorStatuses {

    /** A client resets a call whose trailers are over 8 KB, and a character may take nine bytes there. */
    private static final int LONGEST_DESCRIPTION = 300;

    private ErrorStatuses() {}

    static Status of(ErrorReport report) {
        String description = report.isFault()
                ? "errorId " + report.errorId()
                : StringUtils.truncate(report.message(), LONGEST_DESCRIPTION);
        return codeOf(report.status()).toStatus().withDescription(description);
    }

    /** A 502 is INTERNAL, because clients retry on UNAVAILABLE, and the other service would refuse again. */
    private static Code codeOf(int status) {
        return switch (status) {
            case 400, 422 -> Code.INVALID_ARGUMENT;
            case 401 -> Code.UNAUTHENTICATED;
            case 403 -> Code.PERMISSION_DENIED;
            case 404, 410 -> Code.NOT_FOUND;
            case 408, 504 -> Code.DEADLINE_EXCEEDED;
            case 409 -> Code.ABORTED;
            case 413, 429 -> Code.RESOURCE_EXHAUSTED;
            case 416 -> Code.OUT_OF_RANGE;
            case 501 -> Code.UNIMPLEMENTED;
            case 503 -> Code.UNAVAILABLE;
            default -> HttpStatuses.isFault(status) ? Code.INTERNAL : Code.FAILED_PRECONDITION;
        };
    }
}
