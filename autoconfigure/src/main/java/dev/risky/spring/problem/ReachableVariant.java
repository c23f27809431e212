package dev.risky.spring.problem;

import dev.risky.spring.Internal;
import dev.risky.spring.json.mapping.JsonReading;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.springframework.core.ResolvableType;

/**
 * Describes a variant that a client can receive for an error type, and the path to that variant.
 *
 * @param wrappers the transparent {@code @From} variants that lead from the error type to the variant, outermost first
 */
@Internal
public record ReachableVariant(ErrorVariant variant, List<FromVariant> wrappers) {
    /** Wraps an error of this variant in the {@code @From} variants, which makes it an instance of the error type. */
    public Object wrap(Object error) {
        return FromVariant.wrap(error, wrappers);
    }

    /** Builds an error of this variant from its JSON members. Pass the error to {@link #wrap} afterwards. */
    public Object rebuild(Map<?, ?> members, ResolvableType errorType, JsonReading json) {
        return variant.rebuild(
                members,
                wrappers.isEmpty()
                        ? errorType
                        : wrappers.get(wrappers.size() - 1).wrapped(),
                json);
    }

    /** Returns whether the error is of this variant and is wrapped in exactly these {@code @From} variants. */
    public boolean isPathOf(Object error) {
        Object layer = error;
        for (FromVariant wrapper : wrappers) {
            layer = layer != null && FromVariant.of(layer.getClass()) == wrapper ? FromVariant.inside(layer) : null;
        }
        return variant.type().isInstance(layer);
    }

    /** Returns whether a {@code @From} variant on the path holds a collection of errors. */
    boolean isListed() {
        return isListed(wrappers);
    }

    static boolean isListed(List<FromVariant> wrappers) {
        return wrappers.stream()
                .anyMatch(wrapper ->
                        Collection.class.isAssignableFrom(wrapper.wrapped().toClass()));
    }
}
