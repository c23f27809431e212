package dev.risky;

import java.util.Collection;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Shows an error in a message of bounded length, without first printing all that a large one holds. */
final class Brief {

    private static final int LONGEST = 400;

    private Brief() {}

    static String of(Object error) {
        StringBuilder text = new StringBuilder();
        try {
            append(error, text);
        } catch (RuntimeException | StackOverflowError unprintable) {
            return "a " + error.getClass().getName();
        }
        if (text.length() <= LONGEST) {
            return text.toString();
        }
        return text.substring(0, Character.isHighSurrogate(text.charAt(LONGEST - 1)) ? LONGEST - 1 : LONGEST) + "...";
    }

    /** Only the JDK's collections are taken apart: another class's own text may hide something. */
    private static void append(@Nullable Object part, StringBuilder text) {
        if (part instanceof Collection<?> many && part.getClass().getName().startsWith("java.")) {
            text.append('[');
            for (Iterator<?> rest = many.iterator(); rest.hasNext() && text.length() <= LONGEST; ) {
                append(rest.next(), text);
                text.append(rest.hasNext() ? ", " : "");
            }
            text.append(']');
            return;
        }
        String whole = String.valueOf(
                part instanceof Failure failure && failure.violations().size() > LONGEST
                        ? failure.withViolations(failure.violations().subList(0, LONGEST))
                        : part);
        text.append(whole, 0, Math.min(whole.length(), LONGEST + 1));
    }
}
