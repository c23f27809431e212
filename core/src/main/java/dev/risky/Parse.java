package dev.risky;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Reads values from text. Spaces and invisible marks around the text, and letter case, do not matter. Anything else, and null, gives a
 * {@link Failure#invalid} that names the form expected and never repeats the text.
 */
@CheckReturnValue
public final class Parse {
    /** Reading a number takes quadratic time. */
    private static final int MAX_LENGTH = 1000;

    private static final char MINUS_SIGN = 0x2212;
    private static final Pattern WHOLE = Pattern.compile("[+-]?\\d+");

    /** A longer exponent would let a few characters stand for a number that fills the heap. */
    private static final Pattern DECIMAL = Pattern.compile("[+-]?(\\d+(\\.\\d+)?|\\.\\d+)([eE][+-]?\\d{1,3})?");

    private static final Pattern UUID_FORM = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

    private Parse() {}

    /**
     * A whole number, with no grouping marks.
     *
     * <pre>{@code
     * Parse.toInt(" 42 "); // Ok[value=42]
     * Parse.toInt("1,000").unwrapErr().message(); // Expected a whole number from -2147483648 to 2147483647, in digits only
     * }</pre>
     */
    public static Result<Integer, Failure> toInt(@Nullable String text) {
        return parse(text, matching(WHOLE, Integer::valueOf), whole(Integer.MIN_VALUE, Integer.MAX_VALUE));
    }

    /**
     * As {@link #toInt}, with a wider range.
     *
     * <pre>{@code
     * Parse.toLong("4000000000"); // Ok[value=4000000000]
     * }</pre>
     */
    public static Result<Long, Failure> toLong(@Nullable String text) {
        return parse(text, matching(WHOLE, Long::valueOf), whole(Long.MIN_VALUE, Long.MAX_VALUE));
    }

    /**
     * A number with a decimal point and no grouping marks. It keeps its scale.
     *
     * <pre>{@code
     * Parse.toDecimal("12.50"); // Ok[value=12.50]
     * }</pre>
     */
    public static Result<BigDecimal, Failure> toDecimal(@Nullable String text) {
        return parse(
                text,
                matching(DECIMAL, BigDecimal::new),
                "a number such as 1234.5, with a point and no grouping marks");
    }

    /**
     * One of true, yes, on and 1, or of false, no, off and 0.
     *
     * <pre>{@code
     * Parse.toBoolean("TRUE"); // Ok[value=true]
     * }</pre>
     */
    public static Result<Boolean, Failure> toBoolean(@Nullable String text) {
        return parse(
                text,
                word -> switch (word.toLowerCase(Locale.ROOT)) {
                    case "true", "yes", "on", "1" -> true;
                    case "false", "no", "off", "0" -> false;
                    default -> null;
                },
                "true or false");
    }

    /**
     * A UUID in its full form.
     *
     * <pre>{@code
     * Parse.toUuid("1-2-3-4-5").isErr(); // true
     * }</pre>
     */
    public static Result<UUID, Failure> toUuid(@Nullable String text) {
        return parse(text, matching(UUID_FORM, UUID::fromString), "a UUID of 8-4-4-4-12 hexadecimal digits");
    }

    /**
     * A constant by its name. Where two names differ only in case, the text must be one of them exactly.
     *
     * <pre>{@code
     * Parse.toEnum("friday", DayOfWeek.class); // Ok[value=FRIDAY]
     * }</pre>
     */
    public static <C extends Enum<C>> Result<C, Failure> toEnum(@Nullable String text, Class<C> type) {
        List<C> constants = List.of(type.getEnumConstants());
        return parse(
                text,
                name -> {
                    List<C> alike = constants.stream()
                            .filter(constant -> constant.name().equalsIgnoreCase(name))
                            .toList();
                    return alike.size() == 1 ? alike.get(0) : Enum.valueOf(type, name);
                },
                constants.stream().map(Enum::name).collect(Collectors.joining(", ", "one of ", "")));
    }

    /**
     * An ISO date.
     *
     * <pre>{@code
     * Parse.toDate("03/04/2026").unwrapErr().message(); // Expected a date as year-month-day, such as 2026-01-31
     * }</pre>
     */
    public static Result<LocalDate, Failure> toDate(@Nullable String text) {
        return parse(text, LocalDate::parse, "a date as year-month-day, such as 2026-01-31");
    }

    /**
     * An ISO date and time with an offset, without which it would name no one instant. A space may stand for the T.
     *
     * <pre>{@code
     * Parse.toInstant("2026-01-31T10:00+01:00"); // Ok[value=2026-01-31T09:00:00Z]
     * }</pre>
     */
    public static Result<Instant, Failure> toInstant(@Nullable String text) {
        return parse(
                text,
                time -> OffsetDateTime.parse(time.replaceAll("\\p{Zs}", "T")).toInstant(),
                "a date and time with an offset, such as 2026-01-31T09:00:00Z");
    }

    /**
     * An ISO duration. Months and years have no fixed length, and a bare number has no unit.
     *
     * <pre>{@code
     * Parse.toDuration("pt90s"); // Ok[value=PT1M30S]
     * }</pre>
     */
    public static Result<Duration, Failure> toDuration(@Nullable String text) {
        return parse(text, Duration::parse, "a duration in days, hours, minutes and seconds, such as PT30S or P1DT12H");
    }

    private static <T> Result<T, Failure> parse(
            @Nullable String text, Function<String, @Nullable T> read, String expected) {
        String bare = text == null ? "" : strip(text).replace(MINUS_SIGN, '-');
        if (bare.length() > MAX_LENGTH) {
            return Result.err(Failure.invalid("Expected " + expected + ", in at most " + MAX_LENGTH + " characters"));
        }
        T value;
        try {
            value = read.apply(bare);
        } catch (IllegalArgumentException | DateTimeException refused) {
            // Not kept as the cause, since its message quotes the text.
            value = null;
        }
        return Result.ofNullable(value, () -> Failure.invalid("Expected " + expected));
    }

    private static <T> Function<String, @Nullable T> matching(Pattern form, Function<String, T> read) {
        return text -> form.matcher(text).matches() ? read.apply(text) : null;
    }

    private static String whole(long min, long max) {
        return "a whole number from " + min + " to " + max + ", in digits only";
    }

    private static String strip(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isSpace(text.charAt(start))) {
            start++;
        }
        while (end > start && isSpace(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    /**
     * Also what pasted text brings along: no-break and zero-width spaces, and marks of direction. Not the soft hyphen,
     * which may show as a minus, nor the right-to-left override, which shows 42 as 24.
     */
    private static boolean isSpace(char c) {
        return Character.isWhitespace(c)
                || Character.isSpaceChar(c)
                || c == 0xFEFF
                || c == 0x061C
                || (c >= 0x200B && c <= 0x200F)
                || (c >= 0x202A && c <= 0x202D)
                || (c >= 0x2066 && c <= 0x2069)
                || c == 0x2060;
    }
}
