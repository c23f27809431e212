package dev.risky.spring.report;

import static java.util.Objects.requireNonNullElse;

import dev.risky.Violation;
import dev.risky.spring.Internal;
import dev.risky.spring.problem.HttpStatuses;
import dev.risky.spring.validation.ViolationPaths;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Holds everything that a client may learn about an error, in the client's language.
 *
 * @param error the complete error, which must not be sent to clients
 * @param violations the violations, sorted by path
 * @param errorId the id under which the error was logged, or null if it was not logged, as for a 4xx that is sent
 * @param others the remaining errors of several, if they add information, with the highest status first
 */
@Internal
public record ErrorReport(
        Object error,
        int status,
        String code,
        String title,
        @Nullable String detail,
        Map<String, @Nullable Object> members,
        List<Violation> violations,
        long violationsOmitted,
        Map<String, List<String>> headers,
        List<ErrorReport> others,
        @Nullable String errorId) {

    /**
     * Merges reports that are sorted with the highest status first. The first report leads, and takes over the
     * violations of every report with the same status and code.
     */
    static ErrorReport ofAll(List<ErrorReport> reports) {
        ErrorReport lead = reports.get(0);
        List<ErrorReport> sameCode = reports.stream().filter(lead::hasCodeOf).toList();
        List<Violation> joined = ViolationPaths.sorted(
                sameCode.stream().flatMap(report -> report.violations.stream()).distinct());
        long omitted =
                sameCode.stream().mapToLong(ErrorReport::violationsOmitted).sum();
        List<ErrorReport> others = reports.stream()
                .skip(1)
                .filter(report -> !lead.covers(report))
                .map(report -> lead.hasCodeOf(report) ? report.with(List.of(), 0, List.of(), null) : report)
                .toList();
        return lead.with(joined, omitted, others, null);
    }

    /** Returns whether the status is a 5xx. */
    public boolean isFault() {
        return HttpStatuses.isFault(status);
    }

    /** Returns the detail, or the title if there is no detail. */
    public String message() {
        return requireNonNullElse(detail, title);
    }

    /** Returns the code and the members for a protocol other than HTTP, with at most {@code most} entries in each list. */
    public Map<String, @Nullable Object> asMembers(int most) {
        Map<String, @Nullable Object> all = new LinkedHashMap<>(Map.of("code", code));
        all.putAll(members);
        listViolations(
                most,
                violation -> new TreeMap<>(
                        Map.of("path", violation.path(), "code", violation.code(), "detail", violation.message())),
                all::put);
        if (isFault()) {
            all.put("errorId", errorId);
        }
        listOthers(
                most,
                other -> {
                    Map<String, @Nullable Object> entry = other.asMembers(most);
                    entry.put("detail", other.message());
                    return entry;
                },
                all::put);
        return all;
    }

    /** Returns a copy in which this report and each of the others has the id that the function returns for it. */
    ErrorReport withErrorIds(Function<ErrorReport, @Nullable String> ids) {
        String id = ids.apply(this);
        if (id == null && others.isEmpty()) {
            return this;
        }
        List<ErrorReport> othersWithIds =
                others.stream().map(other -> other.withErrorIds(ids)).toList();
        return with(violations, violationsOmitted, othersWithIds, id);
    }

    /**
     * Passes the member {@code errors} to the consumer, with at most {@code most} entries. If violations were left out,
     * also passes their number as {@code errorsOmitted}.
     */
    public void listViolations(int most, Function<Violation, Object> entry, BiConsumer<String, Object> members) {
        list("errors", violations, violationsOmitted, most, entry, members);
    }

    /**
     * Does the same as {@link #listViolations} for the other errors, as {@code problems} and {@code problemsOmitted}.
     */
    public void listOthers(int most, Function<ErrorReport, Object> entry, BiConsumer<String, Object> members) {
        list("problems", others, 0, most, entry, members);
    }

    private static <T> void list(
            String member,
            List<T> items,
            long cutAlready,
            int most,
            Function<T, Object> entry,
            BiConsumer<String, Object> members) {
        if (!items.isEmpty()) {
            members.accept(member, items.stream().limit(most).map(entry).toList());
        }
        long cut = cutAlready + Math.max(0, items.size() - most);
        if (cut > 0) {
            members.accept(member + "Omitted", (int) Math.min(cut, Integer.MAX_VALUE));
        }
    }

    private boolean hasCodeOf(ErrorReport other) {
        return status == other.status && code.equals(other.code);
    }

    /** Returns whether the other report adds nothing to this report. A fault always adds its own id. */
    private boolean covers(ErrorReport other) {
        return !isFault() && hasCodeOf(other) && Objects.equals(detail, other.detail) && members.equals(other.members);
    }

    private ErrorReport with(List<Violation> violations, long omitted, List<ErrorReport> others, @Nullable String id) {
        return new ErrorReport(error, status, code, title, detail, members, violations, omitted, headers, others, id);
    }
}
