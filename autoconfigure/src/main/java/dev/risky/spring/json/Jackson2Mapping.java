package dev.risky.spring.json;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.DeserializationFeature;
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
import dev.risky.spring.Causes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

final class Jackson2Mapping implements JsonMapping {

    private final ObjectMapper mapper;

    private Jackson2Mapping(ObjectMapper applications, ErrorFormat format) {
        this.mapper = copyOf(applications)
                .deactivateDefaultTyping()
                .disable(SerializationFeature.WRAP_ROOT_VALUE)
                .disable(
                        DeserializationFeature.UNWRAP_ROOT_VALUE,
                        DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                        DeserializationFeature.FAIL_ON_IGNORED_PROPERTIES,
                        DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES,
                        DeserializationFeature.ACCEPT_FLOAT_AS_INT)
                .registerModules(new Jackson2Results(format), new Jackson2ErrorParts(format));
    }

    static JsonMapping of(Object mapper, ErrorFormat format) {
        return new Jackson2Mapping((ObjectMapper) mapper, format);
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
    public Map<?, ?> properties(Object value) {
        return mapper.convertValue(new Jackson2ErrorParts.Bare(value), Map.class);
    }

    @Override
    public @Nullable Object tree(Object value) {
        return mapper.convertValue(value, Object.class);
    }

    @Override
    public Object convert(Object tree, ResolvableType type) {
        try {
            return mapper.readValue(mapper.writeValueAsBytes(tree), mapper.constructType(type.getType()));
        } catch (IOException misfit) {
            throw new IllegalArgumentException(misfit.getMessage(), misfit);
        }
    }

    @Override
    public Object build(Map<?, ?> properties, ResolvableType declared, Class<?> variant) {
        JavaType type =
                mapper.getTypeFactory().constructSpecializedType(mapper.constructType(declared.getType()), variant);
        try {
            return mapper.readerFor(Jackson2ErrorParts.Bare.class)
                    .withAttribute(Jackson2ErrorParts.Bare.class, type)
                    .<Jackson2ErrorParts.Bare>readValue(write(properties))
                    .value();
        } catch (IOException misfit) {
            throw new IllegalArgumentException(misfit.getMessage(), misfit);
        }
    }

    @Override
    public Map<?, ?> parse(String json) {
        try (JsonParser in = mapper.createParser(json)) {
            if (in.nextToken() == JsonToken.START_OBJECT && Jackson2Trees.read(in) instanceof Map<?, ?> members) {
                return members;
            }
            throw new IllegalArgumentException("Expected a JSON object.");
        } catch (IOException misfit) {
            throw new IllegalArgumentException(misfit.getMessage(), misfit);
        }
    }

    @Override
    public byte[] write(Map<?, ?> members) {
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
