package dev.risky.spring.client;

import dev.risky.spring.SafeLog;
import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.context.annotation.Lazy;
import org.springframework.util.unit.DataSize;

/**
 * Limits how much of another service's error response is read.
 *
 * @param maxErrorBody Maximum size of an error response's body that is read.
 * @param errorBodyTimeout Maximum time spent on reading an error response's body.
 */
@Lazy
@ConfigurationProperties("risky.client")
record ClientProperties(
        @DefaultValue("64KB") DataSize maxErrorBody,
        @DefaultValue("5s") Duration errorBodyTimeout) {

    ClientProperties {
        if (maxErrorBody.toBytes() < 1 || maxErrorBody.toMegabytes() >= 1024 || errorBodyTimeout.toMillis() < 1) {
            throw new IllegalArgumentException(
                    "risky.client.max-error-body must be from 1B to under 1GB, and risky.client.error-body-timeout 1ms or more.");
        }
    }

    /** A cut body is seldom valid JSON, so its error loses its code. The log says why. */
    void reportCutBody() {
        SafeLog.of(ClientProperties.class)
                .warn(
                        "The body of an error answer was cut at " + maxErrorBody.toBytes()
                                + " bytes, so its code and members may be lost. Raise risky.client.max-error-body to read more.");
    }

    void reportSlowBody() {
        SafeLog.of(ClientProperties.class)
                .warn(
                        "The body of an error answer was cut after " + errorBodyTimeout.toMillis()
                                + " ms, so its code and members may be lost. Raise risky.client.error-body-timeout to wait longer.");
    }
}
