package dev.risky.spring.json.mapping;

import com.fasterxml.jackson.annotation.JsonFilter;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonIncludeProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonView;
import dev.risky.spring.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells who may see a property, from its annotations and those of its class, including mix-ins.
 *
 * @param isIgnored whether the property is never written
 * @param isFiltered whether a filter decides each time
 * @param views the views that the property is written in, or an empty list for all views
 */
@Internal
public record JsonVisibility(boolean isIgnored, boolean isFiltered, List<Class<?>> views) {

    public static final JsonVisibility ALWAYS = new JsonVisibility(false, false, List.of());
    static final JsonVisibility NEVER = new JsonVisibility(true, false, List.of());

    static JsonVisibility of(String name, JsonName.Annotations member, JsonName.Annotations owner) {
        boolean isIgnored = (member.apply(JsonIgnore.class) instanceof JsonIgnore ignore && ignore.value())
                || (member.apply(JsonProperty.class) instanceof JsonProperty property
                        && property.access() == JsonProperty.Access.WRITE_ONLY)
                || (owner.apply(JsonIgnoreProperties.class) instanceof JsonIgnoreProperties ignored
                        && !ignored.allowGetters()
                        && List.of(ignored.value()).contains(name))
                || (owner.apply(JsonIncludeProperties.class) instanceof JsonIncludeProperties included
                        && !List.of(included.value()).contains(name));
        JsonName.Annotations nearest = member.apply(JsonView.class) != null ? member : owner;
        return new JsonVisibility(
                isIgnored,
                owner.apply(JsonFilter.class) != null,
                nearest.apply(JsonView.class) instanceof JsonView view ? List.of(view.value()) : List.of());
    }

    /** Returns whether the property is left out under a view. With no view, a mapper writes those of every view. */
    public boolean isHiddenIn(@Nullable Class<?> view) {
        return isIgnored
                || (view != null && !views.isEmpty() && views.stream().noneMatch(own -> own.isAssignableFrom(view)));
    }
}
