package dev.risky.spring.problem;

import dev.risky.spring.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fills in a text that has {@code {placeholders}}. The text is filled in one pass, so that a value is never read as a
 * template itself.
 */
@Internal
public final class DetailTemplate {

    private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\p{javaJavaIdentifierPart}+)}");

    /** Literal text alternates with placeholder names. The first and the last element are literal text. */
    private final List<String> pieces = new ArrayList<>();

    public DetailTemplate(String text) {
        Matcher placeholder = PLACEHOLDER.matcher(text);
        int from = 0;
        while (placeholder.find()) {
            pieces.add(text.substring(from, placeholder.start()));
            pieces.add(placeholder.group(1));
            from = placeholder.end();
        }
        pieces.add(text.substring(from));
    }

    List<String> names() {
        return IntStream.range(0, pieces.size() / 2)
                .mapToObj(index -> pieces.get(2 * index + 1))
                .toList();
    }

    /** A placeholder that has no value stays as it is. */
    public String fill(Function<String, @Nullable String> values) {
        StringBuilder text = new StringBuilder(64).append(pieces.get(0));
        for (int index = 1; index < pieces.size(); index += 2) {
            String value = values.apply(pieces.get(index));
            text.append(value != null ? value : "{" + pieces.get(index) + "}").append(pieces.get(index + 1));
        }
        return text.toString();
    }
}
