package dev.risky.spring.json.jackson3;

import static java.util.Objects.requireNonNullElse;

import dev.risky.spring.Causes;
import dev.risky.spring.Internal;
import dev.risky.spring.compat.ResponseBodies;
import dev.risky.spring.json.mapping.ErrorFormat;
import dev.risky.spring.json.mapping.JsonMapping;
import dev.risky.spring.json.mapping.JsonReading;
import dev.risky.spring.json.mapping.JsonType;
import dev.risky.spring.json.mapping.JsonWriting;
import dev.risky.spring.json.mapping.Tokens;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.exc.InputCoercionException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.cfg.MapperBuilder;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.exc.PropertyBindingException;
import tools.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import tools.jackson.databind.jsonFormatVisitors.JsonObjectFormatVisitor;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.std.NullSerializer;

/** Writes and reads problems with a copy of one of the application's mappers. */
@Internal
public final class JacksonMapping implements JsonMapping {

    private final ObjectMapper mapper;
    private final ErrorContentWriter writing;
    private final SerializationConfig errorConfig;
    private final JsonReading reading;

    /** Takes the mapper as an Object, because the caller must load without this version of Jackson. */
    public JacksonMapping(Object applicationMapper, Supplier<ErrorFormat> format) {
        ObjectMapper original = (ObjectMapper) applicationMapper;
        SimpleModule problemModule = new SimpleModule("risky-problems")
                .addSerializer(Throwable.class, NullSerializer.instance)
                .addSerializer(Tokens.Written.class, new ValueSerializer<>() {
                    @Override
                    public void serialize(Tokens.Written tree, JsonGenerator out, SerializationContext context) {
                        ParserTokens.PLAIN.writeValue(out, tree);
                    }
                });
        MapperBuilder<?, ?> builder = original.rebuild()
                .deactivateDefaultTyping()
                .disable(SerializationFeature.WRAP_ROOT_VALUE)
                .enable(MapperFeature.DEFAULT_VIEW_INCLUSION)
                .defaultAttributes(original.serializationConfig()
                        .getAttributes()
                        .withSharedAttribute(ResponseBodies.ATTRIBUTE, true))
                .addModules(new ResultModule(format), problemModule);
        this.mapper = builder.build();
        this.writing = new ErrorContentWriter(builder.serializerFactory(), mapper.tokenStreamFactory(), format);
        this.errorConfig = writing.configure(mapper.serializationConfig());
        this.reading = new ErrorContentReader(builder.deserializerFactory(), mapper.getInjectableValues(), format)
                .forProperty(mapper.deserializationConfig(), null);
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
    public JsonType typeOf(Class<?> type, @Nullable Class<?> view) {
        JsonTypeVisitor visitor = new JsonTypeVisitor();
        mapper.writerWithView(view).acceptJsonFormatVisitor(type, visitor);
        return visitor.found();
    }

    @Override
    public JsonWriting writing(@Nullable Class<?> view) {
        return writing.forProperty(errorConfig.withView(view), null);
    }

    @Override
    public JsonReading reading() {
        return reading;
    }

    @Override
    public @Nullable Object parse(byte[] json) {
        return ParserTokens.readTree(mapper.createParser(json));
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
