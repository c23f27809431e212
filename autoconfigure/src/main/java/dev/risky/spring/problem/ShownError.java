package dev.risky.spring.problem;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.Internal;
import dev.risky.spring.json.JsonMapping;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ObjectUtils;
import org.springframework.util.ReflectionUtils;

/** What a client may see of one error: what the application's mapper writes of it, under one view. */
@Internal
public final class ShownError {

    private final ErrorVariant variant;
    private final Accessors accessors;
    private final Object error;
    private final Supplier<JsonMapping> json;
    private final @Nullable Class<?> view;
    private @Nullable Map<?, ?> written;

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

    private Map<?, ?> written() {
        if (written == null) {
            boolean hasMembers = !(error instanceof Throwable || error instanceof Enum<?>);
            written = hasMembers && json.get().writing(view).members(error) instanceof Map<?, ?> members
                    ? members
                    : Map.of();
        }
        return written;
    }

    /** A serializer of the whole error names its members itself, most likely as the record does. */
    private @Nullable String nameOf(String part) {
        String written = variant.writtenName(part);
        return written != null || !variant.members().isEmpty() ? written : part;
    }

    /** A plain value that the template names is shown even if it is no member. Anything else is shown as far as it is written. */
    private @Nullable String text(String part) {
        if (!accessors.isShowable(part)) {
            return null;
        }
        Object value = ReflectionUtils.invokeMethod(accessors.method(part), error);
        boolean isPlain = Visible.holdsOnlyPlainValues(value);
        String name = isPlain && !variant.publishesMembers() ? null : nameOf(part);
        if (name != null && written().containsKey(name)) {
            return Visible.text(value, written().get(name), json.get().reading());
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
