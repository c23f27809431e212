package dev.risky.spring.json;

import dev.risky.spring.Internal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/** What Risky needs from the application's JSON mapper, whichever that is. */
@Internal
public interface JsonMapping {

    /** The JSON name of each property that the mapper writes, by the name of its accessor. */
    Map<String, String> writtenNames(Class<?> type);

    /** The JSON name of each property that the mapper reads, by its Java name; empty for an unwrapped one. */
    Map<String, String> readNames(Class<?> type);

    /** The properties as the mapper would write them, but with null for every exception, at any depth. */
    Map<?, ?> properties(Object value);

    /** As {@link #properties}, for a value of any shape, and with the type id that its class asks for. */
    @Nullable
    Object tree(Object value);

    /** The reverse of {@link #tree}. Like all that read, it throws an IllegalArgumentException for what does not fit. */
    Object convert(Object tree, ResolvableType type);

    /** The reverse of {@link #properties}, for one variant of a type. It ignores unknown properties and exceptions. */
    Object build(Map<?, ?> properties, ResolvableType declared, Class<?> variant);

    /** The members of a JSON object, as maps, lists and scalars. */
    Map<?, ?> parse(String json);

    /** UTF-8 JSON with no root wrapper, no default typing and null for every exception. */
    byte[] write(Map<?, ?> members);

    /** What this exception says about a body that could not be read, if it is the mapper's. */
    Optional<Unreadable> explain(Throwable thrown);

    /**
     * Why JSON could not be read. It holds none of that JSON's values.
     *
     * @param path the JSON names and indexes that lead to the fault
     * @param expected the Java type that was wanted there, where known
     */
    record Unreadable(
            Reason reason, List<String> path, @Nullable Class<?> expected) {}

    /** The kinds of {@link Unreadable}. */
    enum Reason {
        MALFORMED,
        OVER_LIMIT,
        UNKNOWN_PROPERTY,
        WRONG_VALUE
    }
}
