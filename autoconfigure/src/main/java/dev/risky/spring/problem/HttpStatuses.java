package dev.risky.spring.problem;

import dev.risky.Failure;
import dev.risky.spring.Internal;
import dev.risky.spring.Names;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Classifies HTTP statuses, and creates the Failure for an error that has nothing but a status. */
@Internal
public final class HttpStatuses {

    /** Risky has its own table of codes, because Spring's names for a status differ between Spring versions. */
    private static final Map<Integer, String> CODES = Map.ofEntries(
            Map.entry(402, "payment-required"),
            Map.entry(405, "method-not-allowed"),
            Map.entry(406, "not-acceptable"),
            Map.entry(408, "request-timeout"),
            Map.entry(410, "gone"),
            Map.entry(411, "length-required"),
            Map.entry(412, "precondition-failed"),
            Map.entry(413, "content-too-large"),
            Map.entry(414, "uri-too-long"),
            Map.entry(415, "unsupported-media-type"),
            Map.entry(416, "range-not-satisfiable"),
            Map.entry(422, "unprocessable-content"),
            Map.entry(423, "locked"),
            Map.entry(428, "precondition-required"),
            Map.entry(501, "not-implemented"),
            Map.entry(502, "bad-gateway"));

    private HttpStatuses() {}

    /** Returns whether the status is a fault, which is an error of the server. No other code defines a fault. */
    public static boolean isFault(int status) {
        return status >= 500;
    }

    public static boolean isError(int status) {
        return status >= 400 && status <= 599;
    }

    /** Creates a Failure with a generic message, which reveals no more than the code does. */
    public static Failure failure(int status) {
        return failure(status, status == 500 ? "An unexpected error occurred" : Names.words(code(status)));
    }

    public static Failure failure(int status, String message) {
        return Failure.ofStatus(status, message).withCode(code(status));
    }

    public static Failure unreadableBody(String message) {
        return Failure.invalid(message).withCode("unreadable-body");
    }

    /** Returns whether Risky itself uses this code. */
    static boolean isOwnCode(String code) {
        return OwnCodes.ALL.contains(code);
    }

    /** Returns a Failure for each code that Risky itself uses. */
    static Stream<Failure> all() {
        return Stream.concat(
                IntStream.rangeClosed(400, 599).mapToObj(HttpStatuses::failure),
                Stream.of(unreadableBody("Unreadable body")));
    }

    /** Holds the set of codes, so that the set is built on first use and not at start-up. */
    private static final class OwnCodes {
        static final Set<String> ALL = all().map(Failure::code).collect(Collectors.toUnmodifiableSet());
    }

    private static String code(int status) {
        return Arrays.stream(Failure.Kind.values())
                .filter(kind -> kind.status() == status)
                .map(Failure.Kind::code)
                .findFirst()
                .orElseGet(() -> CODES.getOrDefault(status, "http-" + status));
    }
}
