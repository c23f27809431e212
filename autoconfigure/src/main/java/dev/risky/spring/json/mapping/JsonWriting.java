package dev.risky.spring.json.mapping;

import dev.risky.spring.Internal;
import org.jspecify.annotations.Nullable;

/** A mapper's way of writing at one place, with the view and annotations in force there. Each exception in a tree is null. */
@Internal
public interface JsonWriting {

    /** Returns the value as maps, lists and scalars, with or without the type id that its class asks for. */
    @Nullable
    Object write(Object value, boolean withTypeId);

    /** Returns the value as maps, lists and scalars, with no type id around it. */
    default @Nullable Object members(Object value) {
        return write(value, false);
    }

    /** What default typing calls the value's class; null if the mapper has none. */
    default @Nullable String typeId(Object value) {
        return null;
    }
}
