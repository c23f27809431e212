package dev.risky.spring.json.mapping;

import dev.risky.spring.Internal;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/** A mapper's way of reading at one place. It reads no exception, and throws an IllegalArgumentException for what does not fit. */
@Internal
public interface JsonReading {

    /** The reverse of {@link JsonWriting#members}, for one variant of a type. */
    Object build(Map<?, ?> members, ResolvableType declared, Class<?> variant);

    /** The reverse of {@link JsonWriting#tree}. */
    Object convert(Object tree, ResolvableType type);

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
