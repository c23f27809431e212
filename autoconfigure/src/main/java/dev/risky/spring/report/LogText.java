package dev.risky.spring.report;

import java.util.regex.Pattern;

/** Keeps a user's text from forging a line of the log. */
final class LogText {

    private static final Pattern LINE_BREAKING = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]");

    private LogText() {}

    static String oneLine(String text) {
        return LINE_BREAKING
                .matcher(text)
                .replaceAll(found -> "\\\\u%04x".formatted((int) found.group().charAt(0)));
    }
}
