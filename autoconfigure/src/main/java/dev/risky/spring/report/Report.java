package dev.risky.spring.report;

import dev.risky.Violation;
import dev.risky.spring.Internal;
import dev.risky.spring.problem.HttpStatuses;
import dev.risky.spring.validation.ViolationPaths;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * All that a client may learn of an error, in its language.
 *
 * @param error what is reported, whole, and so not for clients
 * @param violations in the order of their paths
 * @param errorId the id under which a fault was logged; null for a 4xx
 * @param others of several errors, the rest that say anything more; the gravest first
 */
@Internal
public record Report(
        Object error,
        int status,
        String code,
        String title,
        @Nullable String detail,
        Map<String, @Nullable Object> members,
        List<Violation> violations,
        long violationsOmitted,
        Map<String, List<String>> headers,
        List<Report> others,
        @Nullable String errorId) {

    /** One report of several, which are in order of gravity. Those with the first one's code give it their violations. */
    static Report ofAll(List<Report> reports) {
        Report lead = reports.get(0);
        List<Violation> joined = ViolationPaths.sorted(reports.stream()
                .filter(lead::hasCodeOf)
                .flatMap(report -> report.violations.stream())
                .distinct());
        List<Report> others = reports.stream()
                .skip(1)
                .filter(report -> !lead.saysAllOf(report))
                .map(report -> lead.hasCodeOf(report) ? report.with(List.of(), 0, List.of()) : report)
                .toList();
        return lead.with(
                joined,
                reports.stream()
                        .filter(lead::hasCodeOf)
                        .mapToLong(Report::violationsOmitted)
                        .sum(),
                others);
    }

    /** Whether the error is the server's fault. */
    public boolean isFault() {
        return HttpStatuses.isFault(status);
    }

    /** This report, where it and each of the others has the id that the function gives it. */
    Report withErrorIds(Function<Report, @Nullable String> ids) {
        String id = ids.apply(this);
        return id == null && others.isEmpty()
                ? this
                : new Report(
                        error,
                        status,
                        code,
                        title,
                        detail,
                        members,
                        violations,
                        violationsOmitted,
                        headers,
                        others.stream().map(other -> other.withErrorIds(ids)).toList(),
                        id);
    }

    /** Gives the member {@code errors}, with at most so many entries, and one that says how many were cut off. */
    public void listViolations(int most, Function<Violation, Object> entry, BiConsumer<String, Object> members) {
        list("errors", violations, violationsOmitted, most, entry, members);
    }

    /** As {@link #listViolations}, for {@code problems}. */
    public void listOthers(int most, Function<Report, Object> entry, BiConsumer<String, Object> members) {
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

    private boolean hasCodeOf(Report other) {
        return status == other.status && code.equals(other.code);
    }

    /** Never of a fault, which has an id of its own. */
    private boolean saysAllOf(Report other) {
        return !isFault() && hasCodeOf(other) && Objects.equals(detail, other.detail) && members.equals(other.members);
    }

    private Report with(List<Violation> violations, long omitted, List<Report> others) {
        return new Report(error, status, code, title, detail, members, violations, omitted, headers, others, errorId);
    }
}
