package dev.risky.spring.report;

import dev.risky.spring.Internal;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Where an error leaves the application, and who reads it there.
 *
 * @param description the start of its line in the fault log, such as "GET /orders answered"
 * @param source the Err or exception that the error came in, by which the log knows a fault again
 * @param view the Jackson view that the reader gets
 * @param traceId the id for a new fault, where the caller knows its trace
 */
@Internal
public record ReportContext(
        Supplier<String> description,
        @Nullable Object source,
        Locale locale,
        @Nullable Class<?> view,
        Supplier<@Nullable String> traceId) {}
