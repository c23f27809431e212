package dev.risky;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParseTest {
    enum Unit {
        mb,
        MB,
        Kilo
    }

    private static final Map<String, Function<String, Result<?, Failure>>> PARSERS = Map.of(
            "int", Parse::toInt,
            "long", Parse::toLong,
            "decimal", Parse::toDecimal,
            "boolean", Parse::toBoolean,
            "uuid", Parse::toUuid,
            "enum", text -> Parse.toEnum(text, Unit.class),
            "date", Parse::toDate,
            "instant", Parse::toInstant,
            "duration", Parse::toDuration);

    @ParameterizedTest
    @CsvSource({
        "int, +007, 7",
        "int, -2147483648, -2147483648",
        "long, 9223372036854775807, 9223372036854775807",
        "decimal, -.50, -0.50",
        "decimal, 1e3, 1E+3",
        "boolean, Yes, true",
        "boolean, OFF, false",
        "uuid, 123E4567-E89B-12D3-A456-426614174000, 123e4567-e89b-12d3-a456-426614174000",
        "enum, KILO, Kilo",
        "enum, mb, mb",
        "enum, MB, MB",
        "date, 2028-02-29, 2028-02-29",
        "instant, 2026-01-31t09:00:00z, 2026-01-31T09:00:00Z",
        "instant, 2026-01-31 09:00-02:00, 2026-01-31T11:00:00Z",
        "duration, p1dt1m, PT24H1M"
    })
    void readsWhateverSurroundsIt(String type, String text, String value) {
        for (String padding : List.of("", " ", "\t\r\n", Character.toString(0xA0), Character.toString(0xFEFF))) {
            assertThat(PARSERS.get(type).apply(padding + text + padding).unwrap())
                    .hasToString(value);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            int|2147483649
            int|1.000
            int|1 000
            int|٤٢
            long|0x10
            decimal|1,5
            decimal|1e999999999
            decimal|NaN
            boolean|maybe
            uuid|1-2-3-4-5
            enum|Mb
            date|2026-02-30
            date|01/02/2026
            instant|2026-02-01T09:00:00
            duration|P1M
            duration|45
            duration|PT99999999999999999999H
            """)
    void refusesWithTheFormExpectedAndWithoutTheText(String type, String text) {
        Failure failure = PARSERS.get(type).apply(text).unwrapErr();
        assertThat(failure.message()).startsWith("Expected ").doesNotContain(text);
        assertThat(failure.status()).isEqualTo(400);
    }

    @Test
    void refusesNothingAndTooMuch() {
        for (String text : Arrays.asList(null, "", " ", "1".repeat(1_000_000))) {
            assertThat(PARSERS.values()).allMatch(parser -> parser.apply(text).isErr());
        }
    }

    @Property(seed = "63", tries = 300)
    void readsWhatTheJdkWrites(@ForAll long number, @ForAll int other) {
        assertThat(Parse.toLong(String.valueOf(number))).isEqualTo(Result.ok(number));
        BigDecimal decimal = BigDecimal.valueOf(number, other % 100);
        assertThat(Parse.toDecimal(decimal.toString())).isEqualTo(Result.ok(decimal));
        Instant instant = Instant.ofEpochMilli(number);
        assertThat(Parse.toInstant(instant.toString())).isEqualTo(Result.ok(instant));
        Duration duration = Duration.ofSeconds(Math.abs((long) other), other);
        assertThat(Parse.toDuration(duration.abs().toString())).isEqualTo(Result.ok(duration.abs()));
    }

    @Test
    void pastedTextIsReadAndWhatIsAmbiguousIsNot() {
        for (String text : List.of("-42\u200b", "\u202a-42\u202c", "\u2066\u00a0-42\u2069", "\u200e\u221242")) {
            assertThat(Parse.toInt(text)).isEqualTo(Result.ok(-42));
        }
        assertThat(Parse.toInstant("2026-01-31\u202f08:00\u221201:00"))
                .isEqualTo(Result.ok(Instant.parse("2026-01-31T09:00:00Z")));
        for (String text : List.of("\u202e42", "\u00ad42", "\u201342", "4\u200b2", "4\u00a0200")) {
            assertThat(Parse.toInt(text).isErr()).as(text).isTrue();
        }
    }
}
