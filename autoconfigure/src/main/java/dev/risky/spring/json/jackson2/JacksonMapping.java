package dev.risky.spring.json.jackson2;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.deser.DefaultDeserializationContext;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.exc.PropertyBindingException;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonObjectFormatVisitor;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.NullSerializer;
import dev.risky.spring.Causes;
import dev.risky.spring.Internal;
import dev.risky.spring.compat.ResponseBodies;
import dev.risky.spring.json.mapping.ErrorFormat;
import dev.risky.spring.json.mapping.JsonMapping;
import dev.risky.spring.json.mapping.JsonReading;
import dev.risky.spring.json.mapping.JsonType;
import dev.risky.spring.json.mapping.JsonWriting;
import dev.risky.spring.json.mapping.Tokens;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Writes and reads problems with a copy of one of the application's mappers. */
@Internal
public final class JacksonMapping implements JsonMapping {

    private final ObjectMapper mapper;
    private final ErrorContentWriter writing;
    private final SerializationConfig errorConfig;
    private final JsonReading reading;

    /** Takes the mapper as an Object, because the caller must load without this version of Jackson. */
    public JacksonMapping(Object applicationMapper, Supplier<ErrorFormat> format) {
        SimpleModule problemModule = new SimpleModule("risky-problems")
                .addSerializer(Throwable.class, NullSerializer.instance)
                .addSerializer(Tokens.Written.class, new JsonSerializer<>() {
                    @Override
                    public void serialize(Tokens.Written tree, JsonGenerator out, SerializerProvider context)
                            throws IOException {
                        ParserTokens.PLAIN.writeValue(out, tree);
                    }
                });
        this.mapper = copyOf((ObjectMapper) applicationMapper)
                .deactivateDefaultTyping()
                .disable(SerializationFeature.WRAP_ROOT_VALUE)
                .registerModules(new ResultModule(format), problemModule);
        mapper.setConfig(mapper.getSerializationConfig()
                .with(MapperFeature.DEFAULT_VIEW_INCLUSION)
                .withAttribute(ResponseBodies.ATTRIBUTE, true));
        this.writing = new ErrorContentWriter(mapper.getSerializerProviderInstance(), format);
        this.errorConfig = writing.configure(mapper.getSerializationConfig());
        this.reading = new ErrorContentReader(
                        ((DefaultDeserializationContext) mapper.getDeserializationContext())
                                .createInstance(mapper.getDeserializationConfig(), null, mapper.getInjectableValues()),
                        format)
                .forProperty(mapper.getDeserializationConfig(), mapper, null);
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
    public JsonType typeOf(Class<?> type, @Nullable Class<?> view) {
        JsonTypeVisitor visitor = new JsonTypeVisitor();
        try {
            mapper.writerWithView(view).acceptJsonFormatVisitor(type, visitor);
        } catch (JsonMappingException unwritable) {
            throw new UncheckedIOException(unwritable);
        }
        return visitor.found();
    }

    @Override
    public JsonWriting writing(@Nullable Class<?> view) {
        return writing.forProperty(errorConfig.withView(view), mapper, null);
    }

    @Override
    public JsonReading reading() {
        return reading;
    }

    @Override
    public @Nullable Object parse(byte[] json) {
        try {
            return ParserTokens.readTree(mapper.createParser(json));
        } catch (IOException malformed) {
            throw new UncheckedIOException(malformed);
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
