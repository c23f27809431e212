package dev.risky.spring.json;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.ObjectCodec;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializable;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.PropertyName;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.module.SimpleSerializers;
import com.fasterxml.jackson.databind.ser.BeanSerializerModifier;
import com.fasterxml.jackson.databind.ser.ContextualSerializer;
import com.fasterxml.jackson.databind.ser.DefaultSerializerProvider;
import com.fasterxml.jackson.databind.ser.ResolvableSerializer;
import com.fasterxml.jackson.databind.ser.SerializerFactory;
import com.fasterxml.jackson.databind.util.NameTransformer;
import com.fasterxml.jackson.databind.util.TokenBuffer;
import dev.risky.Result;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes the inside of errors with all of a mapper's settings and serializers, and two rules more: an exception is null,
 * and a value of a sealed type has its code. It has a cache of its own, so that the mapper's plain values keep theirs.
 */
final class Jackson2Writing {

    private final ErrorFormat format;
    private final SerializerFactory factory;
    private final DefaultSerializerProvider cache = new DefaultSerializerProvider.Impl();

    /** Takes any context of the mapper. */
    Jackson2Writing(SerializerProvider mappers, ErrorFormat format) {
        this.format = format;
        this.factory = requireNonNull(Jacksons.field(mappers, "_serializerFactory", SerializerFactory.class))
                .withAdditionalSerializers(new SimpleSerializers(List.of(new Nothing())))
                .withSerializerModifier(new Codes());
        cache.setNullValueSerializer(mappers.getDefaultNullValueSerializer());
    }

    /** The one whose context this is, if it is inside an error already. */
    static @Nullable Jackson2Writing around(SerializerProvider context) {
        return (Jackson2Writing) context.getAttribute(Jackson2Writing.class);
    }

    JsonWriting at(SerializationConfig config, @Nullable ObjectCodec codec, @Nullable BeanProperty property) {
        SerializationConfig inside =
                config.withRootName(PropertyName.NO_NAME).withAttribute(Jackson2Writing.class, this);
        DefaultSerializerProvider context = cache.createInstance(inside, factory);
        return new JsonWriting() {
            @Override
            public @Nullable Object members(Object value) {
                return write(new Bare(value, property, false));
            }

            @Override
            public @Nullable Object tree(Object value) {
                return write(new Bare(value, property, true));
            }

            @Override
            public @Nullable String typeId(Object value) {
                try {
                    TypeSerializer typing = context.findTypeSerializer(context.constructType(Object.class));
                    return typing == null ? null : typing.getTypeIdResolver().idFromValue(value);
                } catch (IOException unwritable) {
                    throw new UncheckedIOException(unwritable);
                }
            }

            private @Nullable Object write(Bare value) {
                try (TokenBuffer buffer = context.bufferForValueConversion(codec)) {
                    context.serializeValue(buffer, value);
                    return treeOf(buffer);
                } catch (IOException unwritable) {
                    throw new UncheckedIOException(unwritable);
                }
            }
        };
    }

    private static @Nullable Object treeOf(TokenBuffer written) throws IOException {
        try (JsonParser in = written.asParser()) {
            return in.nextToken() == null ? null : new Jackson2Tokens(in).tree();
        }
    }

    /** Has a value written as the property would have it. */
    private record Bare(Object value, @Nullable BeanProperty property, boolean isTyped) implements JsonSerializable {

        @Override
        public void serialize(JsonGenerator out, SerializerProvider context) throws IOException {
            JsonSerializer<Object> serializer = context.findContentValueSerializer(value.getClass(), property);
            TypeSerializer typing =
                    isTyped ? context.findTypeSerializer(context.constructType(value.getClass())) : null;
            if (typing == null) {
                serializer.serialize(value, out, context);
            } else {
                serializer.serializeWithType(value, out, context, typing);
            }
        }

        @Override
        public void serializeWithType(JsonGenerator out, SerializerProvider context, TypeSerializer typing)
                throws IOException {
            serialize(out, context);
        }
    }

    static final class Nothing extends JsonSerializer<Throwable> {

        @Override
        public Class<Throwable> handledType() {
            return Throwable.class;
        }

        @Override
        public void serialize(Throwable thrown, JsonGenerator out, SerializerProvider context) throws IOException {
            out.writeNull();
        }

        @Override
        public void serializeWithType(
                Throwable thrown, JsonGenerator out, SerializerProvider context, TypeSerializer typing)
                throws IOException {
            out.writeNull();
        }
    }

    @SuppressWarnings("serial") // It never leaves its factory.
    private final class Codes extends BeanSerializerModifier {

        @Override
        public JsonSerializer<?> modifySerializer(
                SerializationConfig config, BeanDescription bean, JsonSerializer<?> mappers) {
            Class<?> type = bean.getBeanClass();
            return ErrorFormat.isSealedVariant(type)
                            && !Result.class.isAssignableFrom(type)
                            && !(mappers instanceof Coded)
                    ? new Coded(mappers)
                    : mappers;
        }

        @Override
        public JsonSerializer<?> modifyEnumSerializer(
                SerializationConfig config, JavaType type, BeanDescription bean, JsonSerializer<?> mappers) {
            return modifySerializer(config, bean, mappers);
        }
    }

    /** Stays around the mapper's serializer only at a property whose type does not tell the variant. */
    private final class Coded extends JsonSerializer<Object> implements ContextualSerializer, ResolvableSerializer {

        private final JsonSerializer<Object> mappers;

        @SuppressWarnings("unchecked") // It gets only values of its type.
        Coded(JsonSerializer<?> mappers) {
            this.mappers = (JsonSerializer<Object>) mappers;
        }

        @Override
        public void resolve(SerializerProvider context) throws JsonMappingException {
            if (mappers instanceof ResolvableSerializer resolvable) {
                resolvable.resolve(context);
            }
        }

        @Override
        public JsonSerializer<?> createContextual(SerializerProvider context, @Nullable BeanProperty property)
                throws JsonMappingException {
            JsonSerializer<?> placed = context.handleSecondaryContextualization(mappers, property);
            return property != null && ErrorFormat.needsCode(Jackson2Tokens.toSpring(property.getType()))
                    ? new Coded(placed)
                    : placed;
        }

        @Override
        public JsonSerializer<Object> unwrappingSerializer(NameTransformer names) {
            return mappers.unwrappingSerializer(names);
        }

        @Override
        public void serialize(Object variant, JsonGenerator out, SerializerProvider context) throws IOException {
            try (TokenBuffer buffer = context.bufferForValueConversion(out.getCodec())) {
                mappers.serialize(variant, buffer, context);
                Jackson2Tokens.PLAIN.writeValue(out, format.withCode(variant, treeOf(buffer)));
            }
        }

        @Override
        public void serializeWithType(
                Object variant, JsonGenerator out, SerializerProvider context, TypeSerializer typing)
                throws IOException {
            mappers.serializeWithType(variant, out, context, typing);
        }
    }
}
