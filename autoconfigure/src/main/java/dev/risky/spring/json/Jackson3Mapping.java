package dev.risky.spring.json;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.risky.spring.Causes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.exc.InputCoercionException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.exc.PropertyBindingException;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.BeanPropertyDefinition;
import tools.jackson.databind.introspect.ClassIntrospector;
import tools.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import tools.jackson.databind.jsonFormatVisitors.JsonObjectFormatVisitor;

/** The twin of {@link Jackson2Mapping}: the two Jacksons have the same shape, but share no types. */
final class Jackson3Mapping implements JsonMapping {

    private final ObjectMapper mapper;

    private Jackson3Mapping(ObjectMapper applications, ErrorFormat format) {
        this.mapper = applications
                .rebuild()
                .deactivateDefaultTyping()
                .disable(SerializationFeature.WRAP_ROOT_VALUE)
                .disable(
                        DeserializationFeature.UNWRAP_ROOT_VALUE,
                        DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                        DeserializationFeature.FAIL_ON_IGNORED_PROPERTIES,
                        DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES,
                        DeserializationFeature.ACCEPT_FLOAT_AS_INT)
                .addModules(new Jackson3Results(format), new Jackson3ErrorParts(format))
                .build();
    }

    static JsonMapping of(Object mapper, ErrorFormat format) {
        return new Jackson3Mapping((ObjectMapper) mapper, format);
    }

    @Override
    public Map<String, String> writtenNames(Class<?> type) {
        Map<String, String> names = new HashMap<>();
        JsonObjectFormatVisitor collector = new JsonObjectFormatVisitor.Base(null) {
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
        mapper.acceptJsonFormatVisitor(type, new JsonFormatVisitorWrapper.Base() {
            @Override
            public JsonObjectFormatVisitor expectObjectFormat(JavaType visited) {
                return collector;
            }
        });
        return names;
    }

    @Override
    public Map<String, String> readNames(Class<?> type) {
        DeserializationConfig config = mapper.deserializationConfig();
        ClassIntrospector introspector = config.classIntrospectorInstance().forOperation(config);
        JavaType javaType = mapper.constructType(type);
        Map<String, String> names = new HashMap<>();
        for (BeanPropertyDefinition property : introspector
                .introspectForDeserialization(javaType, introspector.introspectClassAnnotations(javaType))
                .findProperties()) {
            AnnotatedMember member = property.getPrimaryMember();
            boolean unwrapped = member != null && member.hasAnnotation(JsonUnwrapped.class);
            names.put(property.getInternalName(), unwrapped ? "" : property.getName());
        }
        return names;
    }

    @Override
    public Map<?, ?> properties(Object value) {
        return mapper.convertValue(new Jackson3ErrorParts.Bare(value), Map.class);
    }

    @Override
    public @Nullable Object tree(Object value) {
        return mapper.convertValue(value, Object.class);
    }

    @Override
    public Object convert(Object tree, ResolvableType type) {
        try {
            return mapper.readValue(mapper.writeValueAsBytes(tree), mapper.constructType(type.getType()));
        } catch (JacksonException misfit) {
            throw new IllegalArgumentException(misfit.getMessage(), misfit);
        }
    }

    @Override
    public Object build(Map<?, ?> properties, ResolvableType declared, Class<?> variant) {
        JavaType type =
                mapper.getTypeFactory().constructSpecializedType(mapper.constructType(declared.getType()), variant);
        try {
            return mapper.readerFor(Jackson3ErrorParts.Bare.class)
                    .withAttribute(Jackson3ErrorParts.Bare.class, type)
                    .<Jackson3ErrorParts.Bare>readValue(write(properties))
                    .value();
        } catch (JacksonException misfit) {
            throw new IllegalArgumentException(misfit.getMessage(), misfit);
        }
    }

    @Override
    public Map<?, ?> parse(String json) {
        try (JsonParser in = mapper.createParser(json)) {
            if (in.nextToken() == JsonToken.START_OBJECT && Jackson3Trees.read(in) instanceof Map<?, ?> members) {
                return members;
            }
            throw new IllegalArgumentException("Expected a JSON object.");
        } catch (JacksonException misfit) {
            throw new IllegalArgumentException(misfit.getMessage(), misfit);
        }
    }

    @Override
    public byte[] write(Map<?, ?> members) {
        return mapper.writeValueAsBytes(members);
    }

    @Override
    public Optional<Unreadable> explain(Throwable thrown) {
        if (!(thrown instanceof JacksonException jackson)) {
            return Optional.empty();
        }
        if (Causes.of(thrown).anyMatch(StreamConstraintsException.class::isInstance)) {
            return Optional.of(new Unreadable(Reason.OVER_LIMIT, List.of(), null));
        }
        if (thrown instanceof StreamReadException && !(thrown instanceof InputCoercionException)) {
            return Optional.of(new Unreadable(Reason.MALFORMED, List.of(), null));
        }
        return Optional.of(new Unreadable(
                thrown instanceof PropertyBindingException ? Reason.UNKNOWN_PROPERTY : Reason.WRONG_VALUE,
                jackson.getPath().stream()
                        .map(step -> requireNonNullElse(step.getPropertyName(), String.valueOf(step.getIndex())))
                        .toList(),
                thrown instanceof MismatchedInputException mismatch ? mismatch.getTargetType() : null));
    }
}
