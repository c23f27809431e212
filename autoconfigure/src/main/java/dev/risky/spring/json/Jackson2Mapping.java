package dev.risky.spring.json;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.exc.PropertyBindingException;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonObjectFormatVisitor;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.NullSerializer;
import dev.risky.spring.Causes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

final class Jackson2Mapping implements JsonMapping {

    private final ObjectMapper mapper;

    private Jackson2Mapping(ObjectMapper applications) {
        this.mapper = copyOf(applications)
                .deactivateDefaultTyping()
                .disable(SerializationFeature.WRAP_ROOT_VALUE)
                .registerModule(new SimpleModule("risky-no-exceptions")
                        .addSerializer(Throwable.class, NullSerializer.instance));
    }

    static JsonMapping of(Object mapper) {
        return new Jackson2Mapping((ObjectMapper) mapper);
    }

    private static ObjectMapper copyOf(ObjectMapper original) {
        try {
            return original.copy();
        } catch (IllegalStateException subclassWithoutCopy) {
            return new ObjectMapper()
                    .setConfig(original.getSerializationConfig())
                    .setConfig(original.getDeserializationConfig())
                    .setSerializerFactory(original.getSerializerFactory());
        }
    }

    @Override
    public Map<String, String> writtenNames(Class<?> type) {
        Map<String, String> names = new HashMap<>();
        JsonObjectFormatVisitor collector = new JsonObjectFormatVisitor.Base() {
            @Override
            public void property(BeanProperty property) {
                if (property.getMember() != null) {
                    names.put(property.getMember().getName(), property.getName());
                }
            }

            @Override
            public void optionalProperty(BeanProperty property) {
                property(property);
            }
        };
        try {
            mapper.acceptJsonFormatVisitor(type, new JsonFormatVisitorWrapper.Base() {
                @Override
                public JsonObjectFormatVisitor expectObjectFormat(JavaType visited) {
                    return collector;
                }
            });
        } catch (JsonMappingException unwritable) {
            throw new UncheckedIOException(unwritable);
        }
        return names;
    }

    @Override
    public Map<String, String> readNames(Class<?> type) {
        Map<String, String> names = new HashMap<>();
        for (BeanPropertyDefinition property : mapper.getDeserializationConfig()
                .introspect(mapper.constructType(type))
                .findProperties()) {
            AnnotatedMember member = property.getPrimaryMember();
            boolean unwrapped = member != null && member.hasAnnotation(JsonUnwrapped.class);
            names.put(property.getInternalName(), unwrapped ? "" : property.getName());
        }
        return names;
    }

    @Override
    public Map<?, ?> properties(Record value) {
        return mapper.convertValue(value, Map.class);
    }

    @Override
    public byte[] write(Map<String, ?> members) {
        try {
            return mapper.writeValueAsBytes(members);
        } catch (IOException unwritable) {
            throw new UncheckedIOException(unwritable);
        }
    }

    @Override
    public Optional<Unreadable> explain(Throwable thrown) {
        if (!(thrown instanceof JacksonException)) {
            return Optional.empty();
        }
        if (Causes.of(thrown).anyMatch(StreamConstraintsException.class::isInstance)) {
            return Optional.of(new Unreadable(Reason.OVER_LIMIT, List.of(), null));
        }
        if (!(thrown instanceof JsonMappingException mapping) || thrown.getCause() instanceof JsonParseException) {
            return Optional.of(new Unreadable(Reason.MALFORMED, List.of(), null));
        }
        return Optional.of(new Unreadable(
                thrown instanceof PropertyBindingException ? Reason.UNKNOWN_PROPERTY : Reason.WRONG_VALUE,
                mapping.getPath().stream()
                        .map(step -> requireNonNullElse(step.getFieldName(), String.valueOf(step.getIndex())))
                        .toList(),
                thrown instanceof MismatchedInputException mismatch ? mismatch.getTargetType() : null));
    }
}
