package dev.risky.spring.json;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JacksonSerializable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.PropertyName;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.cfg.GeneratorSettings;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.module.SimpleSerializers;
import tools.jackson.databind.ser.SerializationContextExt;
import tools.jackson.databind.ser.SerializerCache;
import tools.jackson.databind.ser.SerializerFactory;
import tools.jackson.databind.ser.ValueSerializerModifier;
import tools.jackson.databind.util.NameTransformer;
import tools.jackson.databind.util.TokenBuffer;

/** The twin of {@link Jackson2Writing}: the two Jacksons have the same shape, but share no types. */
final class Jackson3Writing {

    private final ErrorFormat format;
    private final SerializerFactory factory;
    private final SerializerCache cache = new SerializerCache();

    /** Takes any context of the mapper. */
    Jackson3Writing(SerializationContext mappers, ErrorFormat format) {
        this.format = format;
        this.factory = requireNonNull(Jacksons.field(mappers, "_serializerFactory", SerializerFactory.class))
                .withAdditionalSerializers(new SimpleSerializers().addSerializer(new Nothing()))
                .withSerializerModifier(new Codes());
    }

    /** The one whose context this is, if it is inside an error already. */
    static @Nullable Jackson3Writing around(SerializationContext context) {
        return (Jackson3Writing) context.getAttribute(Jackson3Writing.class);
    }

    JsonWriting at(SerializationConfig config, TokenStreamFactory streams, @Nullable BeanProperty property) {
        SerializationConfig inside =
                config.withRootName(PropertyName.NO_NAME).withAttribute(Jackson3Writing.class, this);
        SerializationContextExt context =
                new SerializationContextExt.Impl(streams, inside, GeneratorSettings.empty(), factory, cache);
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
                TypeSerializer typing = context.findTypeSerializer(context.constructType(Object.class));
                return typing == null ? null : typing.getTypeIdResolver().idFromValue(context, value);
            }

            private @Nullable Object write(Bare value) {
                try (TokenBuffer buffer = context.bufferForValueConversion()) {
                    context.serializeValue(buffer, value);
                    return treeOf(buffer);
                }
            }
        };
    }

    private static @Nullable Object treeOf(TokenBuffer written) {
        try (JsonParser in = written.asParser()) {
            return in.nextToken() == null ? null : new Jackson3Tokens(in).tree();
        }
    }

    /** Has a value written as the property would have it. */
    private record Bare(Object value, @Nullable BeanProperty property, boolean isTyped) implements JacksonSerializable {

        @Override
        public void serialize(JsonGenerator out, SerializationContext context) {
            ValueSerializer<Object> serializer = context.findContentValueSerializer(value.getClass(), property);
            TypeSerializer typing =
                    isTyped ? context.findTypeSerializer(context.constructType(value.getClass())) : null;
            if (typing == null) {
                serializer.serialize(value, out, context);
            } else {
                serializer.serializeWithType(value, out, context, typing);
            }
        }

        @Override
        public void serializeWithType(JsonGenerator out, SerializationContext context, TypeSerializer typing) {
            serialize(out, context);
        }
    }

    static final class Nothing extends ValueSerializer<Throwable> {

        @Override
        public Class<Throwable> handledType() {
            return Throwable.class;
        }

        @Override
        public void serialize(Throwable thrown, JsonGenerator out, SerializationContext context) {
            out.writeNull();
        }

        @Override
        public void serializeWithType(
                Throwable thrown, JsonGenerator out, SerializationContext context, TypeSerializer typing) {
            out.writeNull();
        }
    }

    @SuppressWarnings("serial") // It never leaves its factory.
    private final class Codes extends ValueSerializerModifier {

        @Override
        public ValueSerializer<?> modifySerializer(
                SerializationConfig config, BeanDescription.Supplier bean, ValueSerializer<?> mappers) {
            Class<?> type = bean.getBeanClass();
            return ErrorFormat.isSealedVariant(type)
                            && !Result.class.isAssignableFrom(type)
                            && !(mappers instanceof Coded)
                    ? new Coded(mappers)
                    : mappers;
        }

        @Override
        public ValueSerializer<?> modifyEnumSerializer(
                SerializationConfig config, JavaType type, BeanDescription.Supplier bean, ValueSerializer<?> mappers) {
            return modifySerializer(config, bean, mappers);
        }
    }

    /** Stays around the mapper's serializer only at a property whose type does not tell the variant. */
    private final class Coded extends ValueSerializer<Object> {

        private final ValueSerializer<Object> mappers;

        @SuppressWarnings("unchecked") // It gets only values of its type.
        Coded(ValueSerializer<?> mappers) {
            this.mappers = (ValueSerializer<Object>) mappers;
        }

        @Override
        public void resolve(SerializationContext context) {
            mappers.resolve(context);
        }

        @Override
        public ValueSerializer<?> createContextual(SerializationContext context, @Nullable BeanProperty property) {
            ValueSerializer<?> placed = context.handleSecondaryContextualization(mappers, property);
            return property != null && ErrorFormat.needsCode(Jackson3Tokens.toSpring(property.getType()))
                    ? new Coded(placed)
                    : placed;
        }

        @Override
        public ValueSerializer<Object> unwrappingSerializer(NameTransformer names) {
            return mappers.unwrappingSerializer(names);
        }

        @Override
        public void serialize(Object variant, JsonGenerator out, SerializationContext context) {
            try (TokenBuffer buffer = context.bufferForValueConversion()) {
                mappers.serialize(variant, buffer, context);
                Jackson3Tokens.PLAIN.writeValue(out, format.withCode(variant, treeOf(buffer)));
            }
        }

        @Override
        public void serializeWithType(
                Object variant, JsonGenerator out, SerializationContext context, TypeSerializer typing) {
            mappers.serializeWithType(variant, out, context, typing);
        }
    }
}
