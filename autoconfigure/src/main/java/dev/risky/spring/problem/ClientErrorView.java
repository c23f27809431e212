package dev.risky.spring.problem;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.Internal;
import dev.risky.spring.json.mapping.JsonName;
import dev.risky.spring.json.mapping.JsonReading;
import dev.risky.spring.json.mapping.JsonVisibility;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ObjectUtils;

/** Provides what a client may see of one error, which is what the application's mapper writes under one JSON view. */
@Internal
public final class ClientErrorView {

    private final ErrorVariant variant;
    private final Object error;
    private final @Nullable Class<?> view;
    private @Nullable Map<?, ?> written;
    private boolean isWrittenAsObject;

    ClientErrorView(ErrorVariant variant, Object error, @Nullable Class<?> view) {
        this.variant = variant;
        this.error = error;
        this.view = view;
    }

    public Map<String, @Nullable Object> members() {
        if (!variant.publishesMembers()) {
            return Map.of();
        }
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        written().forEach((name, value) -> {
            if (variant.mayPublish((String) name)) {
                members.put((String) name, value);
            }
        });
        return members;
    }

    public String fill(String template) {
        return new DetailTemplate(template).fill(this::text);
    }

    /**
     * Returns the detail, or null if there is none. Only a declared detail is a template: a Failure's message is
     * returned as it is.
     */
    public @Nullable String detail() {
        if (error instanceof Failure failure) {
            return failure.message();
        }
        return variant.detail().isEmpty() ? null : variant.template.obtain().fill(this::text);
    }

    /** Returns the members that the mapper writes. The map is empty if the mapper does not write a JSON object. */
    private Map<?, ?> written() {
        if (written == null) {
            Object tree = variant.isWrittenAsCodeOnly() ? null : write(error);
            written = tree instanceof Map<?, ?> members ? members : Map.of();
            isWrittenAsObject = tree instanceof Map<?, ?>;
        }
        return written;
    }

    private boolean isWrittenAsObject() {
        return !written().isEmpty() || isWrittenAsObject;
    }

    /**
     * Returns the JSON name of a property. A custom serializer for the whole error chooses its own names, so the
     * property's Java name is the best guess there.
     */
    private @Nullable String nameOf(String property) {
        String written = variant.writtenName(property);
        return written != null || !variant.members().isEmpty() ? written : property;
    }

    /**
     * Returns the text of a property, showing no more than the mapper would write. Returns null if no property that a
     * client may see has this name.
     */
    private @Nullable String text(String property) {
        ErrorAccessors accessors = variant.accessors;
        if (!accessors.isShowable(property)) {
            return null;
        }
        JsonReading reading = variant.json.get().reading();
        JsonName known = reading.names(variant.type()).get(property);
        JsonVisibility visibility = known == null ? JsonVisibility.ALWAYS : known.visibility();
        if (visibility.isHiddenIn(view) || accessors.isIgnored(property)) {
            return "";
        }
        Object value = accessors.value(property, error);
        boolean isPlain = SafeValueFormatter.holdsOnlyPlainValues(value);
        boolean asksMapper = !isPlain || variant.publishesMembers() || (known != null && known.mayBeWithheld());
        String name = asksMapper ? nameOf(property) : null;
        if (name != null && written().containsKey(name)) {
            return SafeValueFormatter.text(value, written().get(name), reading);
        }
        // An inclusion rule may omit an empty or zero value to save space. Any other omitted value is meant to be
        // hidden.
        if (visibility.isFiltered()
                || (asksMapper && isWrittenAsObject() && !SafeValueFormatter.isEmptyOrZero(value))) {
            return "";
        }
        if (isPlain || value == null) {
            return ObjectUtils.nullSafeToString(value);
        }
        // An exception or an enum constant is never written as an object, so its property is written separately.
        return variant.isWrittenAsCodeOnly()
                ? Result.attempt(() -> SafeValueFormatter.text(value, write(value), reading))
                        .unwrapOr("")
                : "";
    }

    private @Nullable Object write(Object value) {
        return variant.json.get().writing(view).members(value);
    }
}
