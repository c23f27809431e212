package dev.risky.spring.report;

import dev.risky.spring.Internal;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Describes where an error leaves the application, and who reads it there.
 *
 * @param description the start of the error's line in the fault log, such as "GET /orders answered"
 * @param source the Err or exception that held the error, by which the log recognises a fault that it has logged
 * @param view the Jackson view that applies to the reader
 * @param traceId the id for a new fault, if the caller knows the trace
 */
@Internal
public record ReportContext(
        Supplier<String> description,
        @Nullable Object source,
        Locale locale,
        @Nullable Class<?> view,
        Supplier<@Nullable String> traceId) {}
