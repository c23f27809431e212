package dev.risky.spring.json.jackson3;

import dev.risky.spring.json.mapping.JsonType;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsonFormatVisitors.JsonArrayFormatVisitor;
import tools.jackson.databind.jsonFormatVisitors.JsonBooleanFormatVisitor;
import tools.jackson.databind.jsonFormatVisitors.JsonFormatTypes;
import tools.jackson.databind.jsonFormatVisitors.JsonFormatVisitable;
import tools.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import tools.jackson.databind.jsonFormatVisitors.JsonIntegerFormatVisitor;
import tools.jackson.databind.jsonFormatVisitors.JsonMapFormatVisitor;
import tools.jackson.databind.jsonFormatVisitors.JsonNullFormatVisitor;
import tools.jackson.databind.jsonFormatVisitors.JsonNumberFormatVisitor;
import tools.jackson.databind.jsonFormatVisitors.JsonObjectFormatVisitor;
import tools.jackson.databind.jsonFormatVisitors.JsonStringFormatVisitor;
import tools.jackson.databind.ser.BeanPropertyWriter;

/** Finds the {@link JsonType} that Jackson's serializers declare for a Java type. */
final class JsonTypeVisitor extends JsonFormatVisitorWrapper.Base {

    /** Holds the types that are being visited, so that a type which holds itself ends. */
    private final Set<JavaType> enclosing;

    private final Map<String, JsonType> parts = new LinkedHashMap<>();
    private String name = "any";

    JsonTypeVisitor() {
        this.enclosing = new HashSet<>();
    }

    private JsonTypeVisitor(JsonTypeVisitor outer) {
        super(outer.getContext());
        this.enclosing = outer.enclosing;
    }

    JsonType found() {
        return new JsonType(name, parts);
    }

    @Override
    public JsonObjectFormatVisitor expectObjectFormat(JavaType type) {
        name = "object";
        return new JsonObjectFormatVisitor.Base(getContext()) {
            @Override
            public void property(BeanProperty property) {
                ValueSerializer<Object> own =
                        property instanceof BeanPropertyWriter writer ? writer.getSerializer() : null;
                addPart(
                        property.getName(),
                        own != null ? own : getContext().findContentValueSerializer(property.getType(), property),
                        property.getType());
            }

            @Override
            public void optionalProperty(BeanProperty property) {
                property(property);
            }
        };
    }

    @Override
    public JsonArrayFormatVisitor expectArrayFormat(JavaType type) {
        name = "array";
        return new JsonArrayFormatVisitor.Base(getContext()) {
            @Override
            public void itemsFormat(JsonFormatVisitable serializer, JavaType itemType) {
                addPart(JsonType.ITEMS, serializer, itemType);
            }

            @Override
            public void itemsFormat(JsonFormatTypes format) {
                parts.put(JsonType.ITEMS, new JsonType(format.value(), Map.of()));
            }
        };
    }

    @Override
    public JsonMapFormatVisitor expectMapFormat(JavaType type) {
        name = "object";
        return new JsonMapFormatVisitor.Base(getContext()) {
            @Override
            public void valueFormat(JsonFormatVisitable serializer, JavaType valueType) {
                addPart(JsonType.VALUES, serializer, valueType);
            }
        };
    }

    @Override
    public @Nullable JsonStringFormatVisitor expectStringFormat(JavaType type) {
        name = "string";
        return null;
    }

    @Override
    public @Nullable JsonNumberFormatVisitor expectNumberFormat(JavaType type) {
        name = "number";
        return null;
    }

    @Override
    public @Nullable JsonIntegerFormatVisitor expectIntegerFormat(JavaType type) {
        name = "integer";
        return null;
    }

    @Override
    public @Nullable JsonBooleanFormatVisitor expectBooleanFormat(JavaType type) {
        name = "boolean";
        return null;
    }

    @Override
    public @Nullable JsonNullFormatVisitor expectNullFormat(JavaType type) {
        name = "null";
        return null;
    }

    private void addPart(String part, JsonFormatVisitable serializer, JavaType type) {
        JsonTypeVisitor visitor = new JsonTypeVisitor(this);
        if (enclosing.add(type)) {
            serializer.acceptJsonFormatVisitor(visitor, type);
            enclosing.remove(type);
        }
        parts.put(part, visitor.found());
    }
}
