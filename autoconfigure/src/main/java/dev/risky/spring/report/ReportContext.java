package dev.risky.spring.report;

import dev.risky.spring.Internal;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Describes where an error leaves the application, and who reads it there.
 *
 * @param site is asked only if there is something to log
 * @param source the Err or exception that held the error, by which the log recognises a fault that it has logged
 * @param view the Jackson view that applies to the reader
 */
@Internal
public record ReportContext(
        Supplier<ReportSite> site,
        @Nullable Object source,
        Locale locale,
        @Nullable Class<?> view) {}
