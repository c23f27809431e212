package dev.risky.spring.json.mapping;

import dev.risky.spring.Internal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What Risky needs from the application's JSON mapper, whichever that is. */
@Internal
public interface JsonMapping {

    /** The JSON name of each of the type's own properties that the mapper writes, by the name of its accessor. */
    Map<String, String> writtenNames(Class<?> type);

    /** As for a problem: with no root wrapper and no default typing. Under a view, the members that have none are written. */
    JsonWriting writing(@Nullable Class<?> view);

    JsonReading reading();

    /** Parses JSON into maps, lists and scalars. The bytes may start with a byte order mark. */
    @Nullable
    Object parse(byte[] json);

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
