package dev.risky.spring.json.mapping;

import dev.risky.spring.Internal;
import org.jspecify.annotations.Nullable;

/** Writes trees with the view and the annotations that a mapper has at one property. Each exception becomes null. */
@Internal
public interface JsonWriting {

    /** Returns the value as maps, lists and scalars, with or without the type id that its class asks for. */
    @Nullable
    Object write(Object value, boolean withTypeId);

    /** Returns the value as maps, lists and scalars, with no type id around it. */
    default @Nullable Object members(Object value) {
        return write(value, false);
    }

    /** Returns the id that default typing gives the value's class, or null if the mapper has no default typing. */
    default @Nullable String typeId(Object value) {
        return null;
    }
}
