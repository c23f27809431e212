package dev.risky.spring.metrics;

import dev.risky.spring.MisuseException;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * How calls and problems are measured.
 *
 * @param maxTagValues The most values of a tag beyond those that are declared in the code.
 * @param timer Whether to time each call as risky.calls.duration.
 */
@ConfigurationProperties("risky.metrics")
record MetricsProperties(
        @DefaultValue("100") int maxTagValues,
        @DefaultValue("false") boolean timer) {

    MetricsProperties {
        if (maxTagValues < 0) {
            throw new MisuseException("risky.metrics.max-tag-values is " + maxTagValues + ".", "Set it to 0 or more.");
        }
    }
}
