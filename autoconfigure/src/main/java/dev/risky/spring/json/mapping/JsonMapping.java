package dev.risky.spring.json.mapping;

import dev.risky.spring.Internal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gives Risky what it needs from the application's JSON mapper, whichever library that is from. */
@Internal
public interface JsonMapping {

    /** Returns the JSON name of each of the type's own properties that the mapper writes, by the accessor's name. */
    Map<String, String> writtenNames(Class<?> type);

    /**
     * Returns a writer for the members of a problem, which uses no root wrapper and no default typing. Under a view, it
     * also writes the members that name no view.
     */
    JsonWriting writing(@Nullable Class<?> view);

    /** Describes the JSON that the mapper writes for a type, under a view if one is given. */
    JsonType typeOf(Class<?> type, @Nullable Class<?> view);

    JsonReading reading();

    /** Parses JSON into maps, lists and scalars. The bytes may start with a byte order mark. */
    @Nullable
    Object parse(byte[] json);

    /** Writes UTF-8 JSON with no root wrapper and no default typing. Every exception is written as null. */
    byte[] write(Map<?, ?> members);

    /** Returns why a body could not be read, if the exception comes from the mapper. */
    Optional<Unreadable> explain(Throwable thrown);

    /**
     * Tells why JSON could not be read, without holding any of its values.
     *
     * @param path the JSON names and indexes that lead to the fault
     * @param expected the Java type that was wanted there, where known
     */
    record Unreadable(
            Reason reason, List<String> path, @Nullable Class<?> expected) {}

    /** Lists the reasons for which JSON can be {@link Unreadable}. */
    enum Reason {
        MALFORMED,
        OVER_LIMIT,
        UNKNOWN_PROPERTY,
        WRONG_VALUE
    }
}
