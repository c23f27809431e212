package dev.risky.spring.json;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationContext;

/** The twin of {@link Jackson2Trees}. */
final class Jackson3Trees {
    private Jackson3Trees() {}

    static void write(@Nullable Object tree, JsonGenerator out, SerializationContext context) {
        if (tree == null) {
            out.writeNull();
        } else if (tree instanceof Map<?, ?> members) {
            out.writeStartObject();
            for (Map.Entry<?, ?> member : members.entrySet()) {
                out.writeName(String.valueOf(member.getKey()));
                write(member.getValue(), out, context);
            }
            out.writeEndObject();
        } else if (tree instanceof List<?> elements) {
            out.writeStartArray();
            for (Object element : elements) {
                write(element, out, context);
            }
            out.writeEndArray();
        } else {
            context.findValueSerializer(tree.getClass()).serialize(tree, out, context);
        }
    }

    /** Reads the value that starts at the current token. A decimal keeps all its digits. */
    static @Nullable Object read(JsonParser in) {
        switch (in.currentToken()) {
            case START_OBJECT -> {
                Map<String, @Nullable Object> members = new LinkedHashMap<>();
                while (in.nextToken() != JsonToken.END_OBJECT) {
                    String name = in.currentName();
                    in.nextToken();
                    members.put(name, read(in));
                }
                return members;
            }
            case START_ARRAY -> {
                List<@Nullable Object> elements = new ArrayList<>();
                while (in.nextToken() != JsonToken.END_ARRAY) {
                    elements.add(read(in));
                }
                return elements;
            }
            default -> {
                return scalar(in);
            }
        }
    }

    private static @Nullable Object scalar(JsonParser in) {
        return switch (in.currentToken()) {
            case VALUE_STRING -> in.getString();
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> in.getNumberValueExact();
            case VALUE_TRUE, VALUE_FALSE -> in.getBooleanValue();
            default -> in.getEmbeddedObject();
        };
    }

    static ResolvableType toSpring(JavaType type) {
        List<JavaType> arguments = type.getBindings().getTypeParameters();
        return arguments.isEmpty() || arguments.size() != type.getRawClass().getTypeParameters().length
                ? ResolvableType.forClass(type.getRawClass())
                : ResolvableType.forClassWithGenerics(
                        type.getRawClass(),
                        arguments.stream().map(Jackson3Trees::toSpring).toArray(ResolvableType[]::new));
    }
}
