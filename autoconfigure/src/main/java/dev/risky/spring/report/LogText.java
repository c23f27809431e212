package dev.risky.spring.report;

import java.util.regex.Pattern;
import org.springframework.util.StringUtils;

/** Escapes and truncates text, so that user input cannot forge a log line or flood the log. */
final class LogText {

    private static final int LONGEST = 10_000;
    private static final Pattern LINE_BREAKING = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]");

    private LogText() {}

    static String oneLine(String text) {
        return LINE_BREAKING
                .matcher(StringUtils.truncate(text, LONGEST))
                .replaceAll(found -> "\\\\u%04x".formatted((int) found.group().charAt(0)));
    }
}
