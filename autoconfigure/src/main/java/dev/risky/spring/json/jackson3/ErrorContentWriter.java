package dev.risky.spring.json.jackson3;

import static dev.risky.spring.compat.ForeignMember.JACKSON_3_SERIALIZER_FACTORY;
import static java.util.Objects.requireNonNull;

import dev.risky.spring.json.mapping.ErrorFormat;
import dev.risky.spring.json.mapping.Jacksons;
import dev.risky.spring.json.mapping.JsonWriting;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.PropertyName;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.cfg.GeneratorSettings;
import tools.jackson.databind.cfg.SerializationContexts;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.module.SimpleSerializers;
import tools.jackson.databind.ser.SerializationContextExt;
import tools.jackson.databind.ser.SerializerCache;
import tools.jackson.databind.ser.SerializerFactory;
import tools.jackson.databind.ser.ValueSerializerModifier;
import tools.jackson.databind.ser.std.NullSerializer;
import tools.jackson.databind.util.NameTransformer;
import tools.jackson.databind.util.TokenBuffer;

/**
 * Writes the content of errors with all of a mapper's settings and serializers, and with two more rules: an exception
 * is null, and a value of a sealed type has its code. It has its own cache of serializers, so that those rules never
 * reach the mapper's plain values.
 */
final class ErrorContentWriter {

    private final Supplier<ErrorFormat> format;
    private final SerializationContexts contexts;

    /** Copies the serializers of the mapper that the context belongs to. */
    ErrorContentWriter(SerializationContext mapperContext, Supplier<ErrorFormat> format) {
        this(
                (SerializerFactory) requireNonNull(JACKSON_3_SERIALIZER_FACTORY.get(mapperContext)),
                mapperContext.tokenStreamFactory(),
                format);
    }

    ErrorContentWriter(SerializerFactory serializers, TokenStreamFactory streams, Supplier<ErrorFormat> format) {
        this.format = format;
        SerializerFactory factory = serializers
                .withAdditionalSerializers(
                        new SimpleSerializers().addSerializer(Throwable.class, NullSerializer.instance))
                .withSerializerModifier(new VariantCodeSerializerModifier());
        this.contexts = new SerializationContexts.DefaultImpl(streams, factory, new SerializerCache());
    }

    /** Returns the stored form of a Failure, or of the error in an Err. An error inside another error is written by the outer error's writer. */
    @Nullable
    Object toTree(
            Object errOrFailure,
            ResolvableType declared,
            SerializationContext context,
            @Nullable BeanProperty property) {
        ErrorContentWriter writer =
                context.getAttribute(ErrorContentWriter.class) instanceof ErrorContentWriter outer ? outer : this;
        JsonWriting json = writer.forProperty(writer.configure(context.getConfig()), property);
        boolean isInsideError = context.getAttribute(ErrorContentWriter.class) != null;
        return format.get()
                .treeOf(
                        errOrFailure,
                        declared,
                        json,
                        Jacksons.isResponse(context::getAttribute, context::setAttribute),
                        isInsideError);
    }

    /** Returns a copy of the config that adds no root name, and that passes this writer on to the errors inside an error. */
    SerializationConfig configure(SerializationConfig config) {
        return config.withRootName(PropertyName.NO_NAME).withAttribute(ErrorContentWriter.class, this);
    }

    /** Takes a config that {@link #configure} has returned. */
    JsonWriting forProperty(SerializationConfig errorConfig, @Nullable BeanProperty property) {

        SerializationContextExt context = contexts.createContext(errorConfig, GeneratorSettings.empty());
        return new JsonWriting() {
            @Override
            public @Nullable Object write(Object value, boolean withTypeId) {
                try (TokenBuffer buffer = context.bufferForValueConversion()) {

                    ValueSerializer<Object> serializer = context.findContentValueSerializer(value.getClass(), property);
                    JavaType type = withTypeId ? context.constructType(value.getClass()) : null;
                    TypeSerializer typing = type == null ? null : context.findTypeSerializer(type);
                    if (typing == null) {
                        context.serializeValue(buffer, value, type, serializer);
                    } else {
                        context.serializePolymorphic(buffer, value, type, serializer, typing);
                    }
                    return ParserTokens.readTree(buffer.asParser());
                }
            }

            @Override
            public @Nullable String typeId(Object value) {
                TypeSerializer typing = context.findTypeSerializer(context.constructType(Object.class));
                return typing == null ? null : typing.getTypeIdResolver().idFromValue(context, value);
            }
        };
    }

    @SuppressWarnings("serial") // The modifier is never serialised.
    private final class VariantCodeSerializerModifier extends ValueSerializerModifier {

        @Override
        public ValueSerializer<?> modifySerializer(
                SerializationConfig config, BeanDescription.Supplier bean, ValueSerializer<?> delegate) {
            return ErrorFormat.mayCarryCode(bean.getBeanClass()) ? new VariantCodeSerializer(delegate) : delegate;
        }
    }

    /**
     * Adds a variant's code to what the mapper's serializer writes. It removes itself at a property whose declared type
     * already tells the variant.
     */
    private final class VariantCodeSerializer extends ValueSerializer<Object> {

        private final ValueSerializer<Object> delegate;

        @SuppressWarnings("unchecked") // Jackson passes only values of the delegate's type.
        VariantCodeSerializer(ValueSerializer<?> delegate) {
            this.delegate = (ValueSerializer<Object>) delegate;
        }

        @Override
        public void resolve(SerializationContext context) {
            delegate.resolve(context);
        }

        @Override
        public ValueSerializer<?> createContextual(SerializationContext context, @Nullable BeanProperty property) {
            ValueSerializer<?> contextual = context.handleSecondaryContextualization(delegate, property);
            return property != null && ErrorFormat.needsCode(ParserTokens.toSpring(property.getType()))
                    ? new VariantCodeSerializer(contextual)
                    : contextual;
        }

        @Override
        public ValueSerializer<Object> unwrappingSerializer(NameTransformer names) {
            return delegate.unwrappingSerializer(names);
        }

        @Override
        public void serialize(Object variant, JsonGenerator out, SerializationContext context) {
            try (TokenBuffer buffer = context.bufferForValueConversion()) {
                delegate.serialize(variant, buffer, context);
                Object written = ParserTokens.readTree(buffer.asParser());
                ParserTokens.PLAIN.writeValue(out, format.get().withCode(variant, written));
            }
        }

        @Override
        public void serializeWithType(
                Object variant, JsonGenerator out, SerializationContext context, TypeSerializer typing) {
            delegate.serializeWithType(variant, out, context, typing);
        }
    }
}
