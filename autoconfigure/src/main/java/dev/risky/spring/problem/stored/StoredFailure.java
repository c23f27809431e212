package dev.risky.spring.problem.stored;

import dev.risky.Failure;
import dev.risky.Parse;
import dev.risky.Violation;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes and reads the stored form of a {@link Failure}. The member names are fixed, whatever naming strategy the
 * application's mapper has.
 */
final class StoredFailure {
    private StoredFailure() {}

    static Map<String, Object> toTree(Failure failure) {
        Map<String, Object> tree = new LinkedHashMap<>();
        tree.put("code", failure.code());
        tree.put("status", failure.status());
        tree.put("message", failure.message());
        if (!failure.violations().isEmpty()) {
            tree.put(
                    "violations",
                    failure.violations().stream().map(StoredFailure::toTree).toList());
        }
        if (failure.violationsOmitted() > 0) {
            tree.put("violationsOmitted", failure.violationsOmitted());
        }
        failure.retryAfter().ifPresent(wait -> tree.put("retryAfter", wait.toString()));
        if (failure.isRemote()) {
            tree.put("remote", true);
        }
        return tree;
    }

    static Failure fromTree(Object tree) {
        Failure failure = Failure.ofStatus(member(tree, "status", Integer.class), member(tree, "message", String.class))
                .withCode(member(tree, "code", String.class));
        if (has(tree, "violations")) {
            List<?> violations = member(tree, "violations", List.class);
            failure = failure.withViolations(
                    violations.stream().map(StoredFailure::violation).toList());
        }
        if (has(tree, "violationsOmitted")) {
            failure = failure.withViolations(failure.violations(), member(tree, "violationsOmitted", Integer.class));
        }
        if (has(tree, "remote") && member(tree, "remote", Boolean.class)) {
            failure = failure.asRemote();
        }
        return has(tree, "retryAfter")
                ? failure.withRetryAfter(Parse.toDuration(member(tree, "retryAfter", String.class))
                        .orElseThrow(wrong -> new IllegalArgumentException(wrong.message() + " as \"retryAfter\".")))
                : failure;
    }

    private static Map<String, String> toTree(Violation violation) {
        Map<String, String> tree = new LinkedHashMap<>();
        tree.put("path", violation.path());
        tree.put("code", violation.code());
        tree.put("message", violation.message());
        return tree;
    }

    private static Violation violation(Object tree) {
        return new Violation(
                member(tree, "path", String.class),
                member(tree, "code", String.class),
                member(tree, "message", String.class));
    }

    private static boolean has(Object tree, String name) {
        return tree instanceof Map<?, ?> members && members.get(name) != null;
    }

    private static <T> T member(Object tree, String name, Class<T> type) {
        if (tree instanceof Map<?, ?> members && type.isInstance(members.get(name))) {
            return type.cast(members.get(name));
        }
        throw new IllegalArgumentException("A stored Failure needs the " + type.getSimpleName() + " \"" + name
                + "\", but " + (has(tree, name) ? "it has another type here." : "this has none."));
    }
}
