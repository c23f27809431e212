package dev.risky.spring.problem;

import dev.risky.Failure;
import dev.risky.annotation.ProblemHeader;
import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.SafeLog;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;

/** Creates the response headers for the errors of one variant. */
@Internal
public final class VariantHeaders {

    private static final SafeLog log = SafeLog.of(VariantHeaders.class);

    /** This limit for one header is well below what containers allow for all headers together. */
    private static final int MAX_LENGTH = 2048;

    private static final Pattern UNPRINTABLE = Pattern.compile("[^ -~]+");
    private static final String TOKEN = "[\\w!#$%&'*+.^`|~-]+";
    private static final String FRAMING =
            "(?i)connection|content-(type|length|encoding)|transfer-encoding|trailer|upgrade";

    private final String variant;
    private final ErrorAccessors accessors;
    private final Map<String, ProblemHeader> byPart;

    VariantHeaders(String variant, ErrorAccessors accessors) {
        this.variant = variant;
        this.accessors = accessors;
        this.byPart = accessors.annotated(ProblemHeader.class);
    }

    public List<String> names() {
        return byPart.values().stream().map(ProblemHeader::value).distinct().toList();
    }

    /**
     * Returns the error's header values by header name.
     *
     * @throws MisuseException if the variant was not checked at start-up and declares a header that cannot be sent
     */
    public Map<String, List<String>> of(Object error) {
        if (error instanceof Failure failure) {
            return failure.retryAfter()
                    .map(wait -> Map.of("Retry-After", List.of(text(wait))))
                    .orElse(Map.of());
        }
        if (byPart.isEmpty()) {
            return Map.of();
        }
        if (!misuses().isEmpty()) {
            throw new MisuseException(misuses());
        }
        Map<String, List<String>> headers = new LinkedHashMap<>();
        byPart.forEach((part, header) -> {
            List<String> values = values(ReflectionUtils.invokeMethod(accessors.method(part), error))
                    .toList();
            int length = values.size() * header.value().length()
                    + String.join("", values).length();
            if (length > MAX_LENGTH) {
                log.warn("The header " + header.value() + " of " + variant + " is longer than " + MAX_LENGTH
                        + " characters; the problem is sent without it.");
            } else if (!values.isEmpty()) {
                headers.computeIfAbsent(header.value(), name -> new ArrayList<>())
                        .addAll(values);
            }
        });
        return headers;
    }

    List<Misuse> misuses() {
        List<Misuse> misuses = new ArrayList<>();
        byPart.forEach((part, header) -> {
            String subject = "The @ProblemHeader on '" + part + "' of " + variant;
            if (!header.value().matches(TOKEN) || header.value().matches(FRAMING)) {
                misuses.add(new Misuse(
                        subject + " names '" + header.value() + "', which a problem cannot set.",
                        "Use a header's name, and none that describes the body or the connection."));
            }
            if (!hasText(ResolvableType.forMethodReturnType(accessors.method(part)))) {
                misuses.add(
                        new Misuse(
                                subject + " is on a type that has no plain text.",
                                "Use text, a number, a URI, an enum, a duration or an instant; or an Optional or collection of one."));
            }
        });
        return misuses;
    }

    /**
     * Returns whether the type is a simple value. The {@code toString()} of any other type may show what the mapper
     * hides.
     */
    private static boolean hasText(ResolvableType type) {
        Class<?> raw = type.toClass();
        if (raw == Optional.class || Collection.class.isAssignableFrom(raw)) {
            return hasText((raw == Optional.class ? type : type.asCollection()).getGeneric(0));
        }
        return raw == Duration.class || BeanUtils.isSimpleValueType(raw);
    }

    private static Stream<String> values(@Nullable Object value) {
        if (value instanceof Optional<?> optional) {
            return values(optional.orElse(null));
        }
        return value instanceof Collection<?> several
                ? several.stream().flatMap(VariantHeaders::values)
                : Stream.ofNullable(value).map(VariantHeaders::text);
    }

    /** This uses only the JDK, because an application without spring-web describes its errors too. */
    private static String text(Object value) {
        if (value instanceof Duration wait) {
            // Round up, because a client that comes back early is refused again.
            return wait.isNegative() ? "0" : Long.toUnsignedString(wait.getSeconds() + (wait.getNano() > 0 ? 1 : 0));
        }
        if (value instanceof TemporalAccessor time && time.isSupported(ChronoField.INSTANT_SECONDS)) {
            return DateTimeFormatter.ofPattern("EEE, dd MMM yyyy HH:mm:ss 'GMT'", Locale.US)
                    .withZone(ZoneOffset.UTC)
                    .format(Instant.from(time));
        }
        // Printable characters stay, because a value such as a URI or a challenge has a syntax of its own.
        return UNPRINTABLE
                .matcher(value.toString())
                .replaceAll(run -> URLEncoder.encode(run.group(), StandardCharsets.UTF_8));
    }
}
