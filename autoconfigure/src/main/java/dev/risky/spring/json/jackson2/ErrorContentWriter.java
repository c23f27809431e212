package dev.risky.spring.json.jackson2;

import static dev.risky.spring.compat.ForeignMember.JACKSON_2_SERIALIZER_FACTORY;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.ObjectCodec;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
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
import com.fasterxml.jackson.databind.ser.std.NullSerializer;
import com.fasterxml.jackson.databind.util.NameTransformer;
import com.fasterxml.jackson.databind.util.TokenBuffer;
import dev.risky.spring.json.mapping.ErrorFormat;
import dev.risky.spring.json.mapping.Jacksons;
import dev.risky.spring.json.mapping.JsonWriting;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/**
 * Writes the content of errors with all of a mapper's settings and serializers, and with two more rules: an exception
 * is null, and a value of a sealed type has its code. It has its own cache of serializers, so that those rules never
 * reach the mapper's plain values.
 */
final class ErrorContentWriter {

    private final Supplier<ErrorFormat> format;
    private final SerializerFactory factory;
    private final DefaultSerializerProvider contextTemplate = new DefaultSerializerProvider.Impl();

    /** Copies the serializers of the mapper that the context belongs to. */
    ErrorContentWriter(SerializerProvider mapperContext, Supplier<ErrorFormat> format) {
        this.format = format;
        SimpleSerializers exceptions = new SimpleSerializers();
        exceptions.addSerializer(Throwable.class, NullSerializer.instance);
        this.factory = ((SerializerFactory) requireNonNull(JACKSON_2_SERIALIZER_FACTORY.get(mapperContext)))
                .withAdditionalSerializers(exceptions)
                .withSerializerModifier(new VariantCodeSerializerModifier());
        contextTemplate.setNullValueSerializer(mapperContext.getDefaultNullValueSerializer());
    }

    /** Returns the stored form of a Failure, or of the error in an Err. An error inside another error is written by the outer error's writer. */
    @Nullable
    Object toTree(
            Object errOrFailure,
            ResolvableType declared,
            SerializerProvider context,
            @Nullable ObjectCodec codec,
            @Nullable BeanProperty property) {
        ErrorContentWriter writer =
                context.getAttribute(ErrorContentWriter.class) instanceof ErrorContentWriter outer ? outer : this;
        JsonWriting json = writer.forProperty(writer.configure(context.getConfig()), codec, property);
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
    JsonWriting forProperty(
            SerializationConfig errorConfig, @Nullable ObjectCodec codec, @Nullable BeanProperty property) {

        DefaultSerializerProvider context = contextTemplate.createInstance(errorConfig, factory);
        return new JsonWriting() {
            @Override
            public @Nullable Object write(Object value, boolean withTypeId) {
                try (TokenBuffer buffer = context.bufferForValueConversion(codec)) {

                    JsonSerializer<Object> serializer = context.findContentValueSerializer(value.getClass(), property);
                    JavaType type = withTypeId ? context.constructType(value.getClass()) : null;
                    TypeSerializer typing = type == null ? null : context.findTypeSerializer(type);
                    if (typing == null) {
                        context.serializeValue(buffer, value, type, serializer);
                    } else {
                        context.serializePolymorphic(buffer, value, type, serializer, typing);
                    }
                    return ParserTokens.readTree(buffer.asParser());
                } catch (IOException unwritable) {
                    throw new UncheckedIOException(unwritable);
                }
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
        };
    }

    @SuppressWarnings("serial") // The modifier is never serialised.
    private final class VariantCodeSerializerModifier extends BeanSerializerModifier {

        @Override
        public JsonSerializer<?> modifySerializer(
                SerializationConfig config, BeanDescription bean, JsonSerializer<?> delegate) {
            return ErrorFormat.mayCarryCode(bean.getBeanClass()) ? new VariantCodeSerializer(delegate) : delegate;
        }
    }

    /**
     * Adds a variant's code to what the mapper's serializer writes. It removes itself at a property whose declared type
     * already tells the variant.
     */
    private final class VariantCodeSerializer extends JsonSerializer<Object>
            implements ContextualSerializer, ResolvableSerializer {

        private final JsonSerializer<Object> delegate;

        @SuppressWarnings("unchecked") // Jackson passes only values of the delegate's type.
        VariantCodeSerializer(JsonSerializer<?> delegate) {
            this.delegate = (JsonSerializer<Object>) delegate;
        }

        @Override
        public void resolve(SerializerProvider context) throws JsonMappingException {
            if (delegate instanceof ResolvableSerializer resolvable) {
                resolvable.resolve(context);
            }
        }

        @Override
        public JsonSerializer<?> createContextual(SerializerProvider context, @Nullable BeanProperty property)
                throws JsonMappingException {
            JsonSerializer<?> contextual = context.handleSecondaryContextualization(delegate, property);
            return property != null && ErrorFormat.needsCode(ParserTokens.toSpring(property.getType()))
                    ? new VariantCodeSerializer(contextual)
                    : contextual;
        }

        @Override
        public JsonSerializer<Object> unwrappingSerializer(NameTransformer names) {
            return delegate.unwrappingSerializer(names);
        }

        @Override
        public void serialize(Object variant, JsonGenerator out, SerializerProvider context) throws IOException {
            try (TokenBuffer buffer = context.bufferForValueConversion(out.getCodec())) {
                delegate.serialize(variant, buffer, context);
                Object written = ParserTokens.readTree(buffer.asParser());
                ParserTokens.PLAIN.writeValue(out, format.get().withCode(variant, written));
            }
        }

        @Override
        public void serializeWithType(
                Object variant, JsonGenerator out, SerializerProvider context, TypeSerializer typing)
                throws IOException {
            delegate.serializeWithType(variant, out, context, typing);
        }
    }
}
