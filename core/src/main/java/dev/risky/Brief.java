package dev.risky;

import java.util.Collection;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * Names an error for an exception's message. Frameworks copy such messages into replies and dead letters, so an error's
 * {@code toString()} is never used: it may show a member that the application hides.
 */
final class Brief {

    private static final int LONGEST = 400;

    private Brief() {}

    static String of(Object error) {
        StringBuilder text = new StringBuilder();
        try {
            append(error, text);
        } catch (RuntimeException | StackOverflowError unreadable) {
            return nameOf(error.getClass());
        }
        if (text.length() <= LONGEST) {
            return text.toString();
        }
        return text.substring(0, Character.isHighSurrogate(text.charAt(LONGEST - 1)) ? LONGEST - 1 : LONGEST) + "...";
    }

    /** Only the JDK's collections are read, because another library's collection may load itself from a database. */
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
        String whole = describe(part);
        text.append(whole, 0, Math.min(whole.length(), LONGEST + 1));
    }

    private static String describe(@Nullable Object part) {
        if (part == null
                || part instanceof CharSequence
                || part instanceof Character
                || part instanceof Number
                || part instanceof Boolean) {
            return String.valueOf(part);
        }
        if (part instanceof Failure failure) {
            return "Failure[" + failure.code() + ": " + failure.message() + "]";
        }
        return part instanceof Enum<?> constant ? constant.name() : nameOf(part.getClass());
    }

    private static String nameOf(Class<?> type) {
        return type.isAnonymousClass() ? type.getName() : type.getSimpleName();
    }
}
