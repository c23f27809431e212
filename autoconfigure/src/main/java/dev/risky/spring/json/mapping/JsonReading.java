package dev.risky.spring.json.mapping;

import dev.risky.spring.Internal;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/** A mapper's way of reading at one place. It reads no exception, and throws an IllegalArgumentException for what does not fit. */
@Internal
public interface JsonReading {

    /**
     * Reads what {@link JsonWriting#write} has written.
     *
     * @param variant the subtype to create, or null if the declared type and the tree's type id decide
     */
    Object read(Object tree, ResolvableType declared, @Nullable Class<?> variant);

    /** Reads a tree as the declared type, or as the subtype that its type id names. */
    default Object convert(Object tree, ResolvableType declared) {
        return read(tree, declared, null);
    }

    /** By their Java names. */
    Map<String, JsonName> names(Class<?> type);

    /** Whether a view or the annotations of this place may have left out any member. */
    default boolean mayLackAnyMember() {
        return false;
    }

    /** The class behind {@link JsonWriting#typeId}, as far as the mapper's validator allows; null with no default typing. */
    default @Nullable Class<?> typeOf(String id) {
        return null;
    }

    /** The same, but refusing an unknown member. */
    default JsonReading strict() {
        return this;
    }
}
