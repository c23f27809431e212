package dev.risky.spring.json.mapping;

import dev.risky.spring.Internal;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/**
 * Reads trees with the settings that a mapper has at one property. It never creates an exception from JSON, and throws
 * an IllegalArgumentException for a tree that does not fit.
 */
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

    /** Describes the properties of a type, by their Java names. */
    Map<String, JsonName> names(Class<?> type);

    /** Returns whether a view or the annotations of this property may have left out any member. */
    default boolean mayLackAnyMember() {
        return false;
    }

    /**
     * Returns the class that a {@link JsonWriting#typeId type id} names, if the mapper's validator allows it. Returns
     * null if the mapper has no default typing.
     */
    default @Nullable Class<?> typeOf(String id) {
        return null;
    }

    /** Returns a reader with the same settings that refuses an unknown member. */
    default JsonReading strict() {
        return this;
    }
}
