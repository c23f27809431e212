package dev.risky.spring.json;

import dev.risky.spring.Internal;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/**
 * The stored form of an error, as a tree of maps, lists and scalars that either Jackson can write. What does not fit is
 * refused with an {@link IllegalArgumentException}.
 */
@Internal
public interface ErrorFormat {
    @Nullable
    Object toTree(Object error, ResolvableType declared);

    Object fromTree(@Nullable Object tree, ResolvableType declared);

    /** What a collection, an array or an optional holds; for a map, its values. */
    static ResolvableType elementOf(ResolvableType container) {
        if (container.isArray()) {
            return container.getComponentType();
        }
        if (container.toClass() == Optional.class) {
            return container.getGeneric(0);
        }
        return Map.class.isAssignableFrom(container.toClass())
                ? container.asMap().getGeneric(1)
                : container.asCollection().getGeneric(0);
    }
}
