package dev.risky.spring.problem;

import dev.risky.spring.Internal;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.Optional;
import org.springframework.http.HttpHeaders;

/** Parses the {@code Retry-After} header. */
@Internal
public final class RetryAfter {
    private RetryAfter() {}

    /**
     * Returns the delay, which the header gives in seconds or as a date. A date is measured from the {@code Date}
     * header if there is one, because the sender's clock may differ from the local clock.
     */
    public static Optional<Duration> of(HttpHeaders headers) {
        String value = headers.getFirst(HttpHeaders.RETRY_AFTER);
        if (value != null && value.matches("\\d{1,18}")) {
            return Optional.of(Duration.ofSeconds(Long.parseLong(value)));
        }
        return date(headers, HttpHeaders.RETRY_AFTER)
                .map(then -> Duration.between(date(headers, HttpHeaders.DATE).orElseGet(Instant::now), then))
                .map(wait -> wait.isNegative() ? Duration.ZERO : wait);
    }

    private static Optional<Instant> date(HttpHeaders headers, String name) {
        try {
            return Optional.ofNullable(headers.getFirstZonedDateTime(name)).map(ZonedDateTime::toInstant);
        } catch (IllegalArgumentException noDate) {
            return Optional.empty();
        }
    }
}
