package dev.risky.spring.json.jackson2;

import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonArrayFormatVisitor;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonBooleanFormatVisitor;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonFormatTypes;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonFormatVisitable;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonIntegerFormatVisitor;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonMapFormatVisitor;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonNullFormatVisitor;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonNumberFormatVisitor;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonObjectFormatVisitor;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonStringFormatVisitor;
import com.fasterxml.jackson.databind.ser.BeanPropertyWriter;
import dev.risky.spring.json.mapping.JsonType;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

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
        super(outer.getProvider());
        this.enclosing = outer.enclosing;
    }

    JsonType found() {
        return new JsonType(name, parts);
    }

    @Override
    public JsonObjectFormatVisitor expectObjectFormat(JavaType type) {
        name = "object";
        return new JsonObjectFormatVisitor.Base(getProvider()) {
            @Override
            public void property(BeanProperty property) throws JsonMappingException {
                JsonSerializer<Object> own =
                        property instanceof BeanPropertyWriter writer ? writer.getSerializer() : null;
                addPart(
                        property.getName(),
                        own != null ? own : getProvider().findContentValueSerializer(property.getType(), property),
                        property.getType());
            }

            @Override
            public void optionalProperty(BeanProperty property) throws JsonMappingException {
                property(property);
            }
        };
    }

    @Override
    public JsonArrayFormatVisitor expectArrayFormat(JavaType type) {
        name = "array";
        return new JsonArrayFormatVisitor.Base(getProvider()) {
            @Override
            public void itemsFormat(JsonFormatVisitable serializer, JavaType itemType) throws JsonMappingException {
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
        return new JsonMapFormatVisitor.Base(getProvider()) {
            @Override
            public void valueFormat(JsonFormatVisitable serializer, JavaType valueType) throws JsonMappingException {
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

    private void addPart(String part, JsonFormatVisitable serializer, JavaType type) throws JsonMappingException {
        JsonTypeVisitor visitor = new JsonTypeVisitor(this);
        if (enclosing.add(type)) {
            serializer.acceptJsonFormatVisitor(visitor, type);
            enclosing.remove(type);
        }
        parts.put(part, visitor.found());
    }
}
