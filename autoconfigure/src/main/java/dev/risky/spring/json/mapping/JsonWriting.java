package dev.risky.spring.json.mapping;

import dev.risky.spring.Internal;
import org.jspecify.annotations.Nullable;

/** A mapper's way of writing at one place, with the view and annotations in force there. Each exception in a tree is null. */
@Internal
public interface JsonWriting {

    /** The value as maps, lists and scalars, with no type id around it. */
    @Nullable
    Object members(Object value);

    /** As {@link #members}, with the type id that its class asks for. */
    @Nullable
    Object tree(Object value);

    /** What default typing calls the value's class; null if the mapper has none. */
    default @Nullable String typeId(Object value) {
        return null;
    }
}
