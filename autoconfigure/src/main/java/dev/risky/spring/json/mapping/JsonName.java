package dev.risky.spring.json.mapping;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonFilter;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonIncludeProperties;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.JsonView;
import dev.risky.spring.Internal;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Describes how a mapper names and shows a property.
 *
 * @param name the JSON name, which is empty for an unwrapped property
 * @param mayBeWithheld whether the mapper may leave the property out, even if it is a primitive
 * @param includesEmpty whether the mapper writes the property even if it is null or empty
 */
@Internal
public record JsonName(
        String name, List<String> aliases, boolean mayBeWithheld, boolean includesEmpty, JsonVisibility visibility) {

    /** Looks up an annotation of a member or a class, including mix-ins. Both Jacksons share the annotation types. */
    public interface Annotations extends Function<Class<? extends Annotation>, @Nullable Annotation> {}

    /**
     * Describes a property by its annotations and those of its class.
     *
     * @param serialize the {@code JsonSerialize} annotation, which each Jackson version has in its own package
     */
    public static JsonName of(
            String name,
            Annotations member,
            Annotations owner,
            JsonInclude.Value inclusion,
            Class<? extends Annotation> serialize) {
        boolean mayBeWithheld = Stream.of(JsonInclude.class, JsonView.class, JsonFilter.class, serialize)
                        .anyMatch(type -> member.apply(type) != null || owner.apply(type) != null)
                || member.apply(JsonIgnore.class) != null
                || owner.apply(JsonIncludeProperties.class) != null
                || (owner.apply(JsonIgnoreProperties.class) instanceof JsonIgnoreProperties ignored
                        && ignored.value().length > 0)
                || inclusion.getValueInclusion() == JsonInclude.Include.NON_DEFAULT
                || inclusion.getValueInclusion() == JsonInclude.Include.CUSTOM;
        return new JsonName(
                member.apply(JsonUnwrapped.class) != null ? "" : name,
                member.apply(JsonAlias.class) instanceof JsonAlias alias ? List.of(alias.value()) : List.of(),
                mayBeWithheld,
                inclusion.getValueInclusion() == JsonInclude.Include.ALWAYS
                        || inclusion.getValueInclusion() == JsonInclude.Include.USE_DEFAULTS,
                JsonVisibility.of(name, member, owner));
    }

    /** Describes a property that the mapper ignores. */
    public static JsonName ignored(String name) {
        return new JsonName(name, List.of(), true, false, JsonVisibility.NEVER);
    }

    /** Returns whether the annotations of a property choose among the members of its value. */
    public static boolean selects(Annotations annotations) {
        return Stream.of(JsonIgnoreProperties.class, JsonIncludeProperties.class, JsonFilter.class)
                .anyMatch(type -> annotations.apply(type) != null);
    }

    public boolean isIn(Map<?, ?> members) {
        return members.get(name) != null || aliases.stream().anyMatch(alias -> members.get(alias) != null);
    }
}
