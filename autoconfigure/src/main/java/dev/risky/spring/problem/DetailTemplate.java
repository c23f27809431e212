package dev.risky.spring.problem;

import dev.risky.spring.Internal;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Fills in a text that has {@code {placeholders}}. The text is filled in one pass, so that a value is never read as a
 * template itself.
 */
@Internal
public final class DetailTemplate {

    private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\p{javaJavaIdentifierPart}+)}");

    private final List<String> names;

    /** The text before, between and after the placeholders. */
    private final String[] literals;

    public DetailTemplate(String text) {
        this.names =
                PLACEHOLDER.matcher(text).results().map(found -> found.group(1)).toList();
        this.literals = PLACEHOLDER.split(text, -1);
    }

    List<String> names() {
        return names;
    }

    /** A placeholder that has no value stays as it is. */
    public String fill(Function<String, @Nullable String> values) {
        StringBuilder text = new StringBuilder(64).append(literals[0]);
        for (int index = 0; index < names.size(); index++) {
            String value = values.apply(names.get(index));
            text.append(value != null ? value : "{" + names.get(index) + "}").append(literals[index + 1]);
        }
        return text.toString();
    }
}
