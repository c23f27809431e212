package dev.risky.spring.problem;

import dev.risky.spring.Internal;
import dev.risky.spring.json.mapping.JsonReading;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.springframework.core.ResolvableType;

/**
 * A variant that a client can get for an error type.
 *
 * @param wrappers the transparent variants that lead to it from that type, the outermost first
 */
@Internal
public record Answer(ErrorVariant variant, List<FromVariant> wrappers) {
    /** An error of this variant as one of the error type. */
    public Object wrap(Object error) {
        return FromVariant.wrap(error, wrappers);
    }

    /** The error of this variant with these members, not yet wrapped. */
    public Object rebuild(Map<?, ?> members, ResolvableType errorType, JsonReading json) {
        return variant.rebuild(
                members,
                wrappers.isEmpty()
                        ? errorType
                        : wrappers.get(wrappers.size() - 1).wrapped(),
                json);
    }

    /** Whether the error is wrapped in just these wrappers. */
    boolean isWayOf(Object error) {
        Object layer = error;
        for (FromVariant wrapper : wrappers) {
            layer = layer != null && FromVariant.of(layer.getClass()) == wrapper ? FromVariant.inside(layer) : null;
        }
        return variant.type().isInstance(layer);
    }

    /** Whether it comes as one of a list. */
    boolean isListed() {
        return wrappers.stream()
                .anyMatch(wrapper ->
                        Collection.class.isAssignableFrom(wrapper.wrapped().toClass()));
    }
}
