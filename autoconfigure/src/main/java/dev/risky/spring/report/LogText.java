package dev.risky.spring.report;

import java.util.regex.Pattern;
import org.springframework.util.StringUtils;

/** Keeps a user's text from forging a line of the log, or flooding it. */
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
