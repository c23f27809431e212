package dev.risky.spring.json.mapping;

import dev.risky.spring.Internal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Describes the JSON that a mapper writes for a Java type.
 *
 * @param name one of {@code object}, {@code array}, {@code string}, {@code integer}, {@code number}, {@code boolean} and
 *     {@code null}, or {@code any} if the mapper does not tell
 * @param parts the members of an object by their names, or the one entry {@link #ITEMS} or {@link #VALUES}
 */
@Internal
public record JsonType(String name, Map<String, JsonType> parts) {

    /** The key for the type of an array's items. */
    public static final String ITEMS = "[]";

    /** The key for the type of a map's values. */
    public static final String VALUES = "*";

    /** Returns a value of this type for an example. */
    public @Nullable Object sample() {
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        parts.forEach((member, type) -> members.put(member.equals(VALUES) ? "key" : member, type.sample()));
        return switch (name) {
            case "object" -> members;
            case "array" -> new ArrayList<>(members.values());
            case "string" -> "text";
            case "integer", "number" -> 1;
            case "boolean" -> true;
            default -> null;
        };
    }
}
