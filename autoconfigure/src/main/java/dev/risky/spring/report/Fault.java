package dev.risky.spring.report;

import dev.risky.spring.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Describes one logged fault. It holds no message, argument, member or raw path, so it can be shown to an operator.
 *
 * @param origin the first {@code @Risky} method that gave the Err, such as {@code Payments.charge}
 * @param route the template of the request's route
 */
@Internal
public record Fault(
        String errorId,
        String origin,
        String code,
        int status,
        @Nullable String exceptionClass,
        @Nullable String route) {}
