package dev.risky.spring.json;

import dev.risky.spring.Internal;
import dev.risky.spring.RecordProperty;
import dev.risky.spring.json.mapping.JsonMapping;
import dev.risky.spring.json.mapping.JsonName;
import dev.risky.spring.json.mapping.JsonReading;
import dev.risky.spring.json.mapping.JsonType;
import dev.risky.spring.json.mapping.JsonVisibility;
import dev.risky.spring.json.mapping.JsonWriting;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.json.JsonParserFactory;
import org.springframework.boot.json.JsonWriter;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;

/** Serves applications without Jackson. It uses the Java names of properties, and Boot's own small JSON writer. */
@Internal
public final class PlainMapping implements JsonMapping, JsonWriting, JsonReading {

    @Override
    public Map<String, String> writtenNames(Class<?> type) {
        return RecordProperty.of(type).stream()
                .collect(Collectors.toMap(component -> component.accessor().getName(), RecordProperty::name));
    }

    @Override
    public JsonType typeOf(Class<?> type, @Nullable Class<?> view) {
        Map<String, JsonType> members = new LinkedHashMap<>();
        RecordProperty.of(type).forEach(component -> members.put(component.name(), new JsonType("any", Map.of())));
        return new JsonType("object", members);
    }

    @Override
    public JsonWriting writing(@Nullable Class<?> view) {
        return this;
    }

    @Override
    public JsonReading reading() {
        return this;
    }

    @Override
    public Map<String, JsonName> names(Class<?> type) {
        return RecordProperty.of(type).stream()
                .collect(Collectors.toMap(
                        RecordProperty::name,
                        component -> new JsonName(component.name(), List.of(), false, true, JsonVisibility.ALWAYS)));
    }

    @Override
    public @Nullable Object write(Object value, boolean withTypeId) {
        return toTree(value);
    }

    @Override
    public Object read(Object tree, ResolvableType declared, @Nullable Class<?> variant) {
        throw new IllegalArgumentException("Reading a " + declared + " needs Jackson. Add it to the class path.");
    }

    @Override
    public Map<?, ?> parse(byte[] json) {
        // Boot's parser takes only text, and refuses a byte order mark.
        return JsonParserFactory.getJsonParser()
                .parseMap(new String(json, StandardCharsets.UTF_8).replaceFirst("^\\x{FEFF}", ""));
    }

    @Override
    public byte[] write(Map<?, ?> members) {
        return JsonWriter.standard().writeToString(toTree(members)).getBytes(StandardCharsets.UTF_8);
    }

    @Override
    public Optional<Unreadable> explain(Throwable thrown) {
        return Optional.empty();
    }

    /**
     * Converts a value to maps, lists and scalars. Boot's writer would fall back on {@code toString()} for a record,
     * and so show the text of an exception inside it.
     */
    private @Nullable Object toTree(@Nullable Object value) {
        if (value != null && RecordProperty.isRecordLike(value.getClass())) {
            Map<String, @Nullable Object> properties = new LinkedHashMap<>();
            for (RecordProperty component : RecordProperty.of(value.getClass())) {
                ReflectionUtils.makeAccessible(component.accessor());
                properties.put(component.name(), toTree(ReflectionUtils.invokeMethod(component.accessor(), value)));
            }
            return properties;
        }
        if (value instanceof Map<?, ?> map) {
            Map<Object, @Nullable Object> copy = new LinkedHashMap<>();
            map.forEach((key, entry) -> copy.put(key, toTree(entry)));
            return copy;
        }
        if (value instanceof Optional<?> optional) {
            return toTree(optional.orElse(null));
        }
        if (value instanceof Object[] items) {
            return toTree(Arrays.asList(items));
        }
        if (value instanceof Collection<?> items) {
            return items.stream().map(this::toTree).toList();
        }
        return value instanceof Throwable ? null : value;
    }
}
