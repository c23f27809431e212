package dev.risky.spring.report;

import dev.risky.Violation;
import dev.risky.spring.Internal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that a client may learn of an error, in its language.
 *
 * @param error what is reported, whole, and so not for clients
 * @param violations in the order of their paths
 */
@Internal
public record Report(
        Object error,
        int status,
        String code,
        String title,
        @Nullable String detail,
        Map<String, @Nullable Object> members,
        List<Violation> violations) {}
