package dev.risky.spring.grpc;

import dev.risky.spring.report.ErrorReport;
import io.grpc.Metadata;
import io.grpc.Status;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.json.JsonWriter;

/**
 * Writes the report of an error as gRPC's standard details. The numbers of the fields are those of
 * {@code google/rpc/status.proto} and {@code google/rpc/error_details.proto}.
 */
record ErrorDetails(ErrorReport report, Status status, String service) {

    private static final Metadata.Key<byte[]> TRAILER =
            Metadata.Key.of("grpc-status-details-bin", Metadata.BINARY_BYTE_MARSHALLER);

    /** A client resets a call whose trailers are over 8 KB. They hold the description, and these bytes in Base64. */
    private static final int MOST_BYTES = 3000;

    private static final int MOST_ENTRIES = 100;

    Metadata toTrailers() {
        Metadata trailers = new Metadata();
        trailers.put(
                TRAILER,
                report.isFault() ? encode(Collections.singletonMap("errorId", report.errorId()), 0) : encodeWhatFits());
        return trailers;
    }

    /** Shortens the lists until the details fit. If that is not enough, the error's own members are left out. */
    private byte[] encodeWhatFits() {
        for (int most = MOST_ENTRIES; most > 0; most /= 2) {
            byte[] encoded = encode(report.asMembers(most), most);
            if (encoded.length <= MOST_BYTES) {
                return encoded;
            }
        }
        Map<String, @Nullable Object> members = report.asMembers(0);
        members.keySet().removeAll(report.members().keySet());
        return encode(members, 0);
    }

    private byte[] encode(Map<String, @Nullable Object> members, int mostViolations) {
        ProtobufMessage message = new ProtobufMessage()
                .add(1, status.getCode().value())
                .add(2, Objects.toString(status.getDescription(), ""))
                .add(3, any("ErrorInfo", errorInfo(members)));
        if (mostViolations > 0 && !report.violations().isEmpty()) {
            message.add(3, any("BadRequest", badRequest(mostViolations)));
        }
        for (String wait : report.headers().getOrDefault("Retry-After", List.of())) {
            if (wait.matches("\\d{1,11}")) {
                ProtobufMessage duration = new ProtobufMessage().add(1, Long.parseLong(wait));
                message.add(3, any("RetryInfo", new ProtobufMessage().add(1, duration)));
            }
        }
        return message.toBytes();
    }

    private ProtobufMessage errorInfo(Map<String, @Nullable Object> members) {
        ProtobufMessage info = new ProtobufMessage().add(1, report.code()).add(2, service);
        members.forEach((name, value) -> {
            // The code is the reason, and the violations have a detail of their own.
            boolean isElsewhere = name.equals("code")
                    || (name.equals("errors") && !report.violations().isEmpty());
            if (value != null && !isElsewhere) {
                String text = value instanceof String string
                        ? string
                        : JsonWriter.standard().writeToString(value);
                info.add(3, new ProtobufMessage().add(1, name).add(2, text));
            }
        });
        return info;
    }

    private ProtobufMessage badRequest(int most) {
        ProtobufMessage request = new ProtobufMessage();
        report.violations().stream()
                .limit(most)
                .map(violation -> new ProtobufMessage()
                        .add(1, violation.path())
                        .add(2, violation.message())
                        .add(3, violation.code()))
                .forEach(violation -> request.add(1, violation));
        return request;
    }

    private static ProtobufMessage any(String type, ProtobufMessage detail) {
        return new ProtobufMessage()
                .add(1, "type.googleapis.com/google.rpc." + type)
                .add(2, detail);
    }
}
