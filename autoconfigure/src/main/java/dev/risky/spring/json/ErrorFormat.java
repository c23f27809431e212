package dev.risky.spring.json;

import dev.risky.spring.Internal;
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
}
