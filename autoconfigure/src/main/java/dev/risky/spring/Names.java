package dev.risky.spring;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.springframework.util.StringUtils;

/** Formats the names of types and methods for codes, titles, tags and messages. */
@Internal
public final class Names {

    private static final Pattern WORD_BREAK =
            Pattern.compile("(?<=[\\p{Ll}\\d])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})|[_\\-$]+");

    private Names() {}

    /** {@code HTTPTimeout} and {@code HTTP_TIMEOUT} both give {@code http-timeout}. */
    public static String kebab(String name) {
        return WORD_BREAK
                .splitAsStream(name)
                .filter(word -> !word.isEmpty())
                .collect(Collectors.joining("-"))
                .toLowerCase(Locale.ROOT);
    }

    /** {@code out-of-stock} gives {@code Out of stock}. */
    public static String words(String kebab) {
        return StringUtils.capitalize(kebab.replace('-', ' '));
    }

    /** Returns the simple name of a class. For an anonymous class or a lambda, returns that of its supertype. */
    public static String of(Class<?> type) {
        if (!type.isAnonymousClass() && !type.isHidden()) {
            return type.getSimpleName();
        }
        return of(type.getInterfaces().length > 0 ? type.getInterfaces()[0] : type.getSuperclass());
    }

    /** Returns the name of a method in the form {@code OrderService.place(Cart)}. */
    public static String of(Class<?> owner, Method method) {
        return Arrays.stream(method.getParameterTypes())
                .map(Class::getSimpleName)
                .collect(Collectors.joining(", ", of(owner) + "." + method.getName() + "(", ")"));
    }

    /** Returns whether the class is one of Spring's own. A sample such as PetClinic has the same prefix, but is an application. */
    public static boolean isOfSpring(String className) {
        return className.startsWith("org.springframework.") && !className.startsWith("org.springframework.samples.");
    }
}
