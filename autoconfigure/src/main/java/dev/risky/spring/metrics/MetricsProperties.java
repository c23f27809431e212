package dev.risky.spring.metrics;

import dev.risky.spring.MisuseException;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.context.annotation.Lazy;

/**
 * How calls and problems are measured.
 *
 * @param maxTagValues The most values of a tag beyond those that are declared in the code.
 * @param maxInitialSeries The most series to create at zero before their first use.
 * @param timer Whether to time each call as risky.calls.duration.
 */
@Lazy
@ConfigurationProperties(MetricsProperties.PREFIX)
record MetricsProperties(
        @DefaultValue("100") int maxTagValues,
        @DefaultValue("10000") int maxInitialSeries,
        @DefaultValue("false") boolean timer) {

    static final String PREFIX = "risky.metrics";
    static final MetricsProperties DEFAULTS = new MetricsProperties(100, 10_000, false);

    MetricsProperties {
        if (maxTagValues < 0) {
            throw new MisuseException("risky.metrics.max-tag-values is " + maxTagValues + ".", "Set it to 0 or more.");
        }
        if (maxInitialSeries < 0) {
            throw new MisuseException(
                    "risky.metrics.max-initial-series is " + maxInitialSeries + ".", "Set it to 0 or more.");
        }
    }
}
