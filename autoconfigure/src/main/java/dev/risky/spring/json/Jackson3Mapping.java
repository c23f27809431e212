package dev.risky.spring.json;

import static java.util.Objects.requireNonNullElse;

import dev.risky.spring.Causes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.exc.InputCoercionException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.exc.PropertyBindingException;
import tools.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import tools.jackson.databind.jsonFormatVisitors.JsonObjectFormatVisitor;
import tools.jackson.databind.module.SimpleModule;

/** The twin of {@link Jackson2Mapping}: the two Jacksons have the same shape, but share no types. */
final class Jackson3Mapping implements JsonMapping {

    private final ObjectMapper mapper;
    private final Jackson3Writing writing;
    private final JsonReading reading;

    private Jackson3Mapping(ObjectMapper applications, ErrorFormat format) {
        SimpleModule problems = new SimpleModule("risky-problems")
                .addSerializer(new Jackson3Writing.Nothing())
                .addSerializer(Tokens.Written.class, new ValueSerializer<>() {
                    @Override
                    public void serialize(Tokens.Written tree, JsonGenerator out, SerializationContext context) {
                        Jackson3Tokens.PLAIN.writeValue(out, tree);
                    }
                });
        this.mapper = applications
                .rebuild()
                .deactivateDefaultTyping()
                .disable(SerializationFeature.WRAP_ROOT_VALUE)
                .enable(MapperFeature.DEFAULT_VIEW_INCLUSION)
                .defaultAttributes(applications
                        .serializationConfig()
                        .getAttributes()
                        .withSharedAttribute(ResponseBodies.ATTRIBUTE, true))
                .addModules(new Jackson3Results(format), problems)
                .build();
        this.writing = new Jackson3Writing(mapper._serializationContext(), format);
        this.reading =
                new Jackson3Reading(mapper._deserializationContext(), format).at(mapper.deserializationConfig(), null);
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
                if (property.getMember() != null
                        && property.getMember().getDeclaringClass().isAssignableFrom(type)) {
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
    public JsonWriting writing(@Nullable Class<?> view) {
        return writing.at(mapper.serializationConfig().withView(view), mapper.tokenStreamFactory(), null);
    }

    @Override
    public JsonReading reading() {
        return reading;
    }

    @Override
    public Map<?, ?> parse(String json) {
        try (JsonParser in = mapper.createParser(json)) {
            if (in.nextToken() == JsonToken.START_OBJECT
                    && new Jackson3Tokens(in).tree() instanceof Map<?, ?> members) {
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
