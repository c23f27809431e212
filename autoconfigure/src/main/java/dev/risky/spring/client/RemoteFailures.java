package dev.risky.spring.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Violation;
import dev.risky.spring.problem.HttpStatuses;
import dev.risky.spring.problem.RetryAfter;
import dev.risky.spring.validation.ViolationPaths;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.springframework.util.StringUtils;
import org.springframework.web.util.UriUtils;

/**
 * Builds the {@link Failure} for any error response. The HTTP status decides its kind, and a malformed member counts as
 * absent.
 */
final class RemoteFailures {
    /** A code is used in metric tags and in URLs, so only short and plain ones are accepted. */
    private static final Pattern CODE = Pattern.compile("[\\w.:-]{1,100}");

    private static final int MAX_LOGGED_DETAIL = 500;

    private RemoteFailures() {}

    static Failure of(ClientErrorResponse response, Map<?, ?> members) {
        int status = response.status();
        Failure failure = HttpStatuses.failure(HttpStatuses.isError(status) ? status : 502);
        Optional<String> detail = text(members, "detail").or(() -> text(members, "title"));
        if (failure.status() < 500) {
            failure = HttpStatuses.failure(status, detail.orElse(failure.message()))
                    .withViolations(
                            violations(members),
                            members.get("errorsOmitted") instanceof Integer omitted ? Math.max(omitted, 0) : 0);
        } else if (detail.isPresent()) {
            failure = failure.withNote("It said: " + StringUtils.truncate(detail.get(), MAX_LOGGED_DETAIL));
        }
        failure = code(members, "errorId")
                .map("Its errorId: "::concat)
                .map(failure::withNote)
                .orElse(failure);
        failure = code(members, "code").map(failure::withCode).orElse(failure);
        failure = RetryAfter.of(response.headers()).map(failure::withRetryAfter).orElse(failure);
        return failure.withCause(response.exception()).asRemote();
    }

    private static List<Violation> violations(Map<?, ?> members) {
        List<?> errors = members.get("errors") instanceof List<?> list ? list : List.of();
        return errors.stream()
                .filter(Map.class::isInstance)
                .map(entry -> violation((Map<?, ?>) entry))
                .toList();
    }

    private static Violation violation(Map<?, ?> entry) {
        String path = text(entry, "pointer")
                .flatMap(pointer -> Result.attempt(() -> path(pointer)).toOptional())
                .or(() -> text(entry, "parameter"))
                .orElse("");
        return new Violation(
                path,
                text(entry, "code").orElse("Invalid"),
                text(entry, "detail").orElse("is not valid"));
    }

    /** Converts a JSON Pointer such as {@code #/items/0/quantity} to a path such as {@code items[0].quantity}. */
    private static String path(String pointer) {
        String plain = pointer.startsWith("#") ? UriUtils.decode(pointer.substring(1), UTF_8) : pointer;
        StringBuilder path = new StringBuilder();
        for (String token : StringUtils.tokenizeToStringArray(plain, "/", false, true)) {
            String name = token.replace("~1", "/").replace("~0", "~");
            boolean isProperty = name.matches("[\\p{L}_$][\\p{L}\\d_$-]*");
            path.append(!isProperty ? ViolationPaths.element(name) : path.isEmpty() ? name : "." + name);
        }
        return path.toString();
    }

    static Optional<String> code(Map<?, ?> members, String name) {
        return text(members, name).filter(CODE.asMatchPredicate());
    }

    private static Optional<String> text(Map<?, ?> members, String name) {
        return members.get(name) instanceof String text ? Optional.of(text) : Optional.empty();
    }
}
