package dev.risky.spring.report;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorVariant;
import dev.risky.spring.problem.FromVariant;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.springframework.util.StringUtils;

/**
 * Describes an error for the log. Only a string, a number or a similar plain value is described by its
 * {@code toString()}, because that method may show a hidden member.
 */
final class ErrorText {

    private static final int MOST_PARTS = 20;
    private static final int LONGEST_LINE = 10_000;
    private static final Pattern LINE_BREAKING = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]");

    private ErrorText() {}

    static String of(Object error, ErrorCatalogue catalogue) {
        List<Object> parts = catalogue.partsOf(error);
        if (parts.size() == 1) {
            return ofOne(parts.get(0), catalogue);
        }
        return parts.stream()
                .limit(MOST_PARTS)
                .map(part -> ofOne(part, catalogue))
                .collect(Collectors.joining(", ", "[", parts.size() > MOST_PARTS ? ", ...]" : "]"));
    }

    /** Escapes and truncates text, so that user input cannot forge a log line or flood the log. */
    static String oneLine(String text) {
        return LINE_BREAKING
                .matcher(StringUtils.truncate(text, LONGEST_LINE))
                .replaceAll(found -> "\\\\u%04x".formatted((int) found.group().charAt(0)));
    }

    /** Returns the class name and the message, as in the first line of a stack trace. */
    static String ofException(Throwable thrown) {
        return thrown.getClass().getName() + ": "
                + Result.attempt(thrown::getMessage).unwrapOr("(its message could not be read)");
    }

    private static String ofOne(Object error, ErrorCatalogue catalogue) {
        if (error instanceof Failure failure) {
            return failure.message() + (failure.notes().isEmpty() ? "" : " " + failure.notes());
        }
        ErrorVariant variant = catalogue.variantOf(error);
        Object inside = FromVariant.inside(error);
        Map<String, ?> members = Result.<Map<String, ?>>attempt(
                        () -> variant.showToAnyReader(error).members())
                .unwrapOr(Map.of());
        return (isPlain(error) ? error.toString() : variant.name())
                + (members.isEmpty() ? "" : " " + members)
                + (inside == null ? "" : " around " + of(inside, catalogue))
                + (variant.isMapped() ? "" : " (it has no mapping: add @Problem)");
    }

    private static boolean isPlain(Object error) {
        return error instanceof CharSequence
                || error instanceof Character
                || error instanceof Number
                || error instanceof Boolean;
    }
}
