package dev.risky.spring.problem;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.Internal;
import dev.risky.spring.json.mapping.JsonMapping;
import dev.risky.spring.json.mapping.JsonName;
import dev.risky.spring.json.mapping.JsonVisibility;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ObjectUtils;

/** What a client may see of one error: what the application's mapper writes of it, under one view. */
@Internal
public final class ShownError {

    private final ErrorVariant variant;
    private final Accessors accessors;
    private final Object error;
    private final Supplier<JsonMapping> json;
    private final @Nullable Class<?> view;
    private @Nullable Map<?, ?> written;
    private boolean isWrittenAsObject;

    ShownError(
            ErrorVariant variant,
            Accessors accessors,
            Object error,
            Supplier<JsonMapping> json,
            @Nullable Class<?> view) {
        this.variant = variant;
        this.accessors = accessors;
        this.error = error;
        this.json = json;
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
        return new Template(template).fill(this::text);
    }

    /** The declared detail; null if there is none. Only text that the application declares is a template. */
    public @Nullable String detail() {
        if (error instanceof Failure failure) {
            return failure.message();
        }
        return variant.detail().isEmpty() ? null : variant.template().fill(this::text);
    }

    /** Empty too for an error that the mapper writes as no object. */
    private Map<?, ?> written() {
        if (written == null) {
            boolean hasMembers = !(error instanceof Throwable || error instanceof Enum<?>);
            Object tree = hasMembers ? json.get().writing(view).members(error) : null;
            written = tree instanceof Map<?, ?> members ? members : Map.of();
            isWrittenAsObject = tree instanceof Map<?, ?>;
        }
        return written;
    }

    private boolean isWrittenAsObject() {
        return !written().isEmpty() || isWrittenAsObject;
    }

    /** A serializer of the whole error names its members itself, most likely as the record does. */
    private @Nullable String nameOf(String part) {
        String written = variant.writtenName(part);
        return written != null || !variant.members().isEmpty() ? written : part;
    }

    /** A part is shown as far as the mapper would write it. Null for a name that is no part. */
    private @Nullable String text(String part) {
        if (!accessors.isShowable(part)) {
            return null;
        }
        JsonName known = json.get().reading().names(variant.type()).get(part);
        JsonVisibility visibility = known == null ? JsonVisibility.ALWAYS : known.visibility();
        if (visibility.isHiddenIn(view) || accessors.isIgnored(part)) {
            return "";
        }
        Object value = accessors.value(part, error);
        boolean isPlain = Visible.holdsOnlyPlainValues(value);
        boolean asksMapper = !isPlain || variant.publishesMembers() || (known != null && known.mayBeWithheld());
        String name = asksMapper ? nameOf(part) : null;
        if (name != null && written().containsKey(name)) {
            return Visible.text(value, written().get(name), json.get().reading());
        }
        // An inclusion rule may leave out a zero to save space. Any other value that is left out is meant to be hidden.
        if (visibility.isFiltered() || (asksMapper && isWrittenAsObject() && !Visible.isEmptyOrZero(value))) {
            return "";
        }
        if (isPlain || value == null) {
            return ObjectUtils.nullSafeToString(value);
        }
        // These are never written whole, so their parts are written by themselves.
        return error instanceof Throwable || error instanceof Enum<?>
                ? Result.attempt(() -> Visible.text(
                                value,
                                json.get().writing(view).members(value),
                                json.get().reading()))
                        .unwrapOr("")
                : "";
    }
}
