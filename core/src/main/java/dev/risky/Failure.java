package dev.risky;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonValue;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The ready-made error, for those who want no type of their own. It is immutable and has no stack trace.
 *
 * <pre>{@code
 * Failure failure = Failure.notFound("No such order").withCode("order-not-found").withNote("tenant 7");
 * failure.status(); // 404
 * }</pre>
 *
 * <p>Clients see the code, the message and the violations. The cause and the notes are for logs only, and take no part
 * in {@link #equals}.
 */
@CheckReturnValue
public final class Failure implements Serializable {

    private static final long serialVersionUID = 1L;

    private static final String NOT_VALID = "The request is not valid";

    /** What kind of thing went wrong; it gives the default status and code. */
    public enum Kind {
        /** The input breaks a rule: 400. */
        INVALID(400),
        /** The caller is not known: 401. */
        UNAUTHENTICATED(401),
        /** The caller may not do this: 403. */
        FORBIDDEN(403),
        /** The thing does not exist: 404. */
        NOT_FOUND(404),
        /** The request clashes with the present state: 409. */
        CONFLICT(409),
        /** The caller asks too often: 429. */
        RATE_LIMITED(429),
        /** A fault that nobody foresaw: 500. */
        UNEXPECTED(500),
        /** Something needed is down: 503. */
        UNAVAILABLE(503),
        /** Something needed did not answer in time: 504. */
        TIMEOUT(504);

        private final int status;
        private final String code;

        Kind(int status) {
            this.status = status;
            this.code = name().toLowerCase(Locale.ROOT).replace('_', '-');
        }

        /** The HTTP status of this kind. */
        public int status() {
            return status;
        }

        /** The default code: the name in kebab case. */
        public String code() {
            return code;
        }

        private static Kind nearest(int status) {
            for (Kind kind : values()) {
                if (kind.status == status) {
                    return kind;
                }
            }
            return switch (status) {
                case 408 -> TIMEOUT;
                case 410 -> NOT_FOUND;
                case 412, 423 -> CONFLICT;
                case 502 -> UNAVAILABLE;
                default -> status < 500 ? INVALID : UNEXPECTED;
            };
        }
    }

    private final int status;
    private final String code;
    private final String message;
    private final int violationsOmitted;
    private final @Nullable Duration retryAfter;
    private final @Nullable Throwable cause;
    private final boolean remote;

    @SuppressWarnings("serial") // The JDK's unmodifiable lists are serialisable.
    private final List<Violation> violations;

    @SuppressWarnings("serial")
    private final List<String> notes;

    private Failure(
            int status,
            String code,
            String message,
            List<Violation> violations,
            int violationsOmitted,
            @Nullable Duration retryAfter,
            @Nullable Throwable cause,
            List<String> notes,
            boolean remote) {
        this.status = status;
        this.code = code;
        this.message = requireNonNull(message, "A Failure needs a message, but got null.");
        this.violations = violations;
        this.violationsOmitted = violationsOmitted;
        this.retryAfter = retryAfter;
        this.cause = cause;
        this.notes = notes;
        this.remote = remote;
    }

    private static Failure of(Kind kind, String message) {
        return new Failure(kind.status, kind.code, message, List.of(), 0, null, null, List.of(), false);
    }

    /**
     * The input breaks a rule.
     *
     * <pre>{@code
     * Failure.invalid("The cart is empty").status(); // 400
     * }</pre>
     */
    public static Failure invalid(String message) {
        return of(Kind.INVALID, message);
    }

    /**
     * The input breaks these rules.
     *
     * <pre>{@code
     * Failure.invalid(List.of(new Violation("email", "Email", "is no address"))).violations().size(); // 1
     * }</pre>
     */
    public static Failure invalid(List<Violation> violations) {
        return invalid(NOT_VALID).withViolations(violations);
    }

    /**
     * The caller is not known.
     *
     * <pre>{@code
     * Failure.unauthenticated("Sign in first").status(); // 401
     * }</pre>
     */
    public static Failure unauthenticated(String message) {
        return of(Kind.UNAUTHENTICATED, message);
    }

    /**
     * The caller may not do this.
     *
     * <pre>{@code
     * Failure.forbidden("Not your order").status(); // 403
     * }</pre>
     */
    public static Failure forbidden(String message) {
        return of(Kind.FORBIDDEN, message);
    }

    /**
     * The thing does not exist.
     *
     * <pre>{@code
     * Failure.notFound("No such order").code(); // not-found
     * }</pre>
     */
    public static Failure notFound(String message) {
        return of(Kind.NOT_FOUND, message);
    }

    /**
     * The request clashes with the present state.
     *
     * <pre>{@code
     * Failure.conflict("Already shipped").status(); // 409
     * }</pre>
     */
    public static Failure conflict(String message) {
        return of(Kind.CONFLICT, message);
    }

    /**
     * The caller asks too often.
     *
     * <pre>{@code
     * Failure.rateLimited("Slow down").status(); // 429
     * }</pre>
     */
    public static Failure rateLimited(String message) {
        return of(Kind.RATE_LIMITED, message);
    }

    /**
     * A fault that nobody foresaw. The message is fixed, so that the cause's own never reaches a client.
     *
     * <pre>{@code
     * Failure.unexpected(new IllegalStateException("secret")).message(); // An unexpected error occurred
     * }</pre>
     */
    public static Failure unexpected(Throwable cause) {
        return of(Kind.UNEXPECTED, "An unexpected error occurred").withCause(cause);
    }

    /**
     * Something needed is down.
     *
     * <pre>{@code
     * Failure.unavailable("Payments are down").status(); // 503
     * }</pre>
     */
    public static Failure unavailable(String message) {
        return of(Kind.UNAVAILABLE, message);
    }

    /**
     * Something needed did not answer in time.
     *
     * <pre>{@code
     * Failure.timeout("The warehouse did not answer").status(); // 504
     * }</pre>
     */
    public static Failure timeout(String message) {
        return of(Kind.TIMEOUT, message);
    }

    /**
     * A failure with any HTTP error status. Its kind, and so its default code, is the nearest one.
     *
     * <pre>{@code
     * Failure.ofStatus(410, "This offer has ended").kind(); // NOT_FOUND
     * }</pre>
     */
    public static Failure ofStatus(int status, String message) {
        if (status < 400 || status > 599) {
            throw new IllegalArgumentException("A Failure's status must be from 400 to 599, but is " + status + ".");
        }
        return new Failure(status, Kind.nearest(status).code, message, List.of(), 0, null, null, List.of(), false);
    }

    /**
     * One failure of several. The first with the highest status gives the status, the code and the cause. It has the
     * violations of all, and the message of one that has none becomes a violation of the whole. If any of them is
     * {@linkplain #isRemote() remote}, so is the joined one.
     *
     * <pre>{@code
     * Failure.join(List.of(Failure.invalid("is no date").at("from"), Failure.invalid("is no date").at("to"))).violations().size(); // 2
     * }</pre>
     *
     * @throws IllegalArgumentException for an empty list
     */
    public static Failure join(List<Failure> failures) {
        if (failures.isEmpty()) {
            throw new IllegalArgumentException("Failure.join needs at least one failure, but got none.");
        }
        Failure lead = failures.stream()
                .reduce((first, next) -> next.status > first.status ? next : first)
                .orElseThrow();
        if (failures.size() == 1) {
            return lead;
        }
        List<Violation> violations = new ArrayList<>();
        List<String> notes = new ArrayList<>();
        for (Failure failure : failures) {
            // Only a 400 gives up its message for a violation.
            violations.addAll(
                    failure.status != 400 && failure.equals(lead) ? failure.violations : failure.at("").violations);
            notes.addAll(failure.notes);
            failure.cause()
                    .filter(cause -> !cause.equals(lead.cause))
                    .ifPresent(cause -> notes.add("Also caused by " + cause));
        }
        Duration longest = failures.stream()
                .flatMap(failure -> failure.retryAfter().stream())
                .max(Duration::compareTo)
                .orElse(null);
        return new Failure(
                lead.status,
                lead.code,
                lead.at("").message,
                List.copyOf(violations),
                (int) Math.min(
                        failures.stream().mapToLong(Failure::violationsOmitted).sum(), Integer.MAX_VALUE),
                longest,
                lead.cause,
                List.copyOf(notes),
                failures.stream().anyMatch(Failure::isRemote));
    }

    /** What kind of thing went wrong. */
    public Kind kind() {
        return Kind.nearest(status);
    }

    /** The HTTP status: that of the kind, unless {@link #ofStatus} gave another. */
    public int status() {
        return status;
    }

    /** The name by which programs and meters know this error. */
    public String code() {
        return code;
    }

    /** What went wrong, for people. Clients see it. */
    public String message() {
        return message;
    }

    /** The rules that the input breaks. */
    public List<Violation> violations() {
        return violations;
    }

    /** How many more violations were found and left out, as by {@link Rules}. */
    public int violationsOmitted() {
        return violationsOmitted;
    }

    /** How long the caller should wait before trying again. */
    public Optional<Duration> retryAfter() {
        return Optional.ofNullable(retryAfter);
    }

    /** The exception behind this failure, for logs only. */
    public Optional<Throwable> cause() {
        return Optional.ofNullable(cause);
    }

    /** Context for logs only, oldest first. */
    public List<String> notes() {
        return List.copyOf(notes);
    }

    /**
     * Whether this is another service's answer to you. Your own caller then gets a 502, or a bare 503 or 504, until you
     * adopt it with {@link #passOn} or {@link #withCode}. It takes no part in {@link #equals}.
     */
    public boolean isRemote() {
        return remote;
    }

    /**
     * A copy with another code. Use a constant: a code becomes a meter's tag. The copy is your own, even if this
     * failure is {@linkplain #isRemote() remote}.
     *
     * <pre>{@code
     * Failure.conflict("Already shipped").withCode("already-shipped").code(); // already-shipped
     * }</pre>
     */
    public Failure withCode(String code) {
        if (code.isBlank()) {
            throw new IllegalArgumentException("A Failure's code must not be blank. Use a name like 'out-of-stock'.");
        }
        return new Failure(status, code, message, violations, violationsOmitted, retryAfter, cause, notes, false);
    }

    /**
     * A copy that is marked as another service's answer. Risky's HTTP clients do this; call it in a client of your own.
     *
     * <pre>{@code
     * Failure.conflict("Taken").asRemote().isRemote(); // true
     * }</pre>
     */
    public Failure asRemote() {
        return new Failure(status, code, message, violations, violationsOmitted, retryAfter, cause, notes, true);
    }

    /**
     * A copy of a {@linkplain #isRemote() remote} failure that your own caller may see, with everything that it has.
     *
     * <pre>{@code
     * Failure.conflict("Taken").asRemote().passOn().isRemote(); // false
     * }</pre>
     */
    public Failure passOn() {
        return withCode(code);
    }

    /**
     * A copy with these violations in place of its own.
     *
     * <pre>{@code
     * Violation taken = new Violation("email", "Unique", "is taken");
     * Failure.conflict("Cannot register").withViolations(List.of(taken)).violations().size(); // 1
     * }</pre>
     */
    public Failure withViolations(List<Violation> violations) {
        return withViolations(violations, 0);
    }

    /**
     * As {@link #withViolations(List)}, where so many more were left out.
     *
     * <pre>{@code
     * Failure.invalid("Too much is wrong").withViolations(List.of(new Violation("a", "Min", "is too small")), 7).violationsOmitted(); // 7
     * }</pre>
     */
    public Failure withViolations(List<Violation> violations, int omitted) {
        if (omitted < 0) {
            throw new IllegalArgumentException(
                    "The number of omitted violations must be zero or more, but is " + omitted + ".");
        }
        return new Failure(status, code, message, List.copyOf(violations), omitted, retryAfter, cause, notes, remote);
    }

    /**
     * A copy that is about the field at this {@link Violation#path() path}. Its violations move under it; with none, its
     * code and message become one.
     *
     * <pre>{@code
     * Parse.toInt("x").mapErr(failure -> failure.at("nights")).unwrapErr().violations().get(0).path(); // nights
     * }</pre>
     */
    public Failure at(String path) {
        requireNonNull(path, "A Failure needs a path to be placed at. Use \"\" for the whole object.");
        if (!violations.isEmpty()) {
            return withViolations(
                    violations.stream().map(violation -> violation.under(path)).toList(), violationsOmitted);
        }
        return new Failure(
                status,
                code,
                status == 400 ? NOT_VALID : message,
                List.of(new Violation(path, code, message)),
                violationsOmitted,
                retryAfter,
                cause,
                notes,
                remote);
    }

    /**
     * A copy with one more note.
     *
     * <pre>{@code
     * Failure.timeout("No answer").withNote("warehouse 3").withNote("try 2").notes(); // [warehouse 3, try 2]
     * }</pre>
     */
    public Failure withNote(String note) {
        List<String> all = new Notes(notes, requireNonNull(note, "A Failure needs a note, but got null."));
        return new Failure(status, code, message, violations, violationsOmitted, retryAfter, cause, all, remote);
    }

    /**
     * A copy with this cause.
     *
     * <pre>{@code
     * Failure.unavailable("Payments are down").withCause(new IllegalStateException()).cause().isPresent(); // true
     * }</pre>
     */
    public Failure withCause(Throwable cause) {
        return new Failure(
                status,
                code,
                message,
                violations,
                violationsOmitted,
                retryAfter,
                requireNonNull(cause, "cause"),
                notes,
                remote);
    }

    /**
     * A copy that asks the caller to wait; over HTTP this is {@code Retry-After}.
     *
     * <pre>{@code
     * Failure.rateLimited("Slow down").withRetryAfter(Duration.ofSeconds(30)).retryAfter(); // Optional[PT30S]
     * }</pre>
     */
    public Failure withRetryAfter(Duration wait) {
        if (wait.isNegative()) {
            throw new IllegalArgumentException("Retry-after must be zero or more, but is " + wait + ".");
        }
        return new Failure(status, code, message, violations, violationsOmitted, wait, cause, notes, remote);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Failure that
                && status == that.status
                && code.equals(that.code)
                && message.equals(that.message)
                && violations.equals(that.violations)
                && violationsOmitted == that.violationsOmitted
                && Objects.equals(retryAfter, that.retryAfter);
    }

    @Override
    public int hashCode() {
        return Objects.hash(status, code, message, violations, violationsOmitted, retryAfter);
    }

    /** Leaves out the cause and the notes, so that it is safe wherever the message is. */
    @Override
    public String toString() {
        boolean isUsual = status == kind().status && code.equals(kind().code);
        return "Failure[" + escaped(code).replace(":", "\\:") + ": " + escaped(message)
                + (violations.isEmpty()
                        ? ""
                        : " "
                                + violations.stream()
                                        .map(one -> new Violation(
                                                escaped(one.path()), escaped(one.code()), escaped(one.message())))
                                        .toList())
                + (violationsOmitted == 0 ? "" : ", violationsOmitted=" + violationsOmitted)
                + (isUsual ? "" : ", status=" + status)
                + (retryAfter == null ? "" : ", retryAfter=" + retryAfter) + "]";
    }

    /** So that no text can pass for another part. */
    private static String escaped(String text) {
        return text.replace("\\", "\\\\").replace("=", "\\=");
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
        ObjectOutputStream.PutField fields = out.putFields();
        fields.put("status", status);
        fields.put("code", code);
        fields.put("message", message);
        fields.put("violations", violations);
        fields.put("violationsOmitted", violationsOmitted);
        fields.put("retryAfter", retryAfter);
        fields.put("cause", cause == null ? null : StoredCause.of(cause, out));
        fields.put("notes", notes());
        fields.put("remote", remote);
        out.writeFields();
    }

    /** The first serialised form had no field for a remote failure. It had a suppressed exception on the cause. */
    private Object readResolve() {
        boolean isMarked = cause != null
                && Arrays.stream(cause.getSuppressed())
                        .anyMatch(mark -> mark.getClass().getName().equals("dev.risky.spring.problem.Relayed")
                                && ("Another service answered with the code " + code).equals(mark.getMessage()));
        return isMarked ? asRemote() : this;
    }

    @JsonValue
    @SuppressWarnings("UnusedMethod") // Jackson calls it, unless the mapper has a serializer for this type.
    private Object refuseDefaultJson() {
        throw MissingJacksonModule.exception("a Failure");
    }
}
