package dev.risky.spring.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.type.WritableTypeId;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.deser.Deserializers;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.Serializers;
import dev.risky.Failure;
import dev.risky.Result;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Teaches a mapper the stored form of {@link Result} and {@link Failure}. */
final class Jackson2Results extends SimpleModule {
    private static final long serialVersionUID = 1L;

    private final transient ErrorFormat format;

    Jackson2Results(ErrorFormat format) {
        super("risky-results");
        this.format = format;
    }

    @Override
    public void setupModule(SetupContext context) {
        context.addSerializers(new Serializers.Base() {
            @Override
            public @Nullable JsonSerializer<?> findSerializer(
                    SerializationConfig config, JavaType type, BeanDescription bean) {
                if (type.isTypeOrSubTypeOf(Result.class)) {
                    return new Writer(side(type, 0), new Jackson2Errors.Writer(format, side(type, 1)));
                }
                return type.hasRawClass(Failure.class) ? new Jackson2Errors.Writer(format, type) : null;
            }
        });
        context.addDeserializers(new Deserializers.Base() {
            @Override
            public @Nullable JsonDeserializer<?> findBeanDeserializer(
                    JavaType type, DeserializationConfig config, BeanDescription bean) {
                if (type.isTypeOrSubTypeOf(Result.class)) {
                    return new Reader(type, new Jackson2Errors.Reader(format, side(type, 1)));
                }
                return type.hasRawClass(Failure.class) ? new Jackson2Errors.Reader(format, type) : null;
            }

            @Override
            public boolean hasDeserializerFor(DeserializationConfig config, Class<?> type) {
                return Result.class.isAssignableFrom(type) || type == Failure.class;
            }
        });
    }

    private static JavaType side(JavaType result, int index) {
        return result.containedTypeOrUnknown(index);
    }

    private static final class Writer extends JsonSerializer<Result<?, ?>> {
        private final JavaType valueType;
        private final Jackson2Errors.Writer errors;

        Writer(JavaType valueType, Jackson2Errors.Writer errors) {
            this.valueType = valueType;
            this.errors = errors;
        }

        @Override
        public void serialize(Result<?, ?> result, JsonGenerator out, SerializerProvider context) throws IOException {
            out.writeStartObject(result);
            writeSide(result, out, context);
            out.writeEndObject();
        }

        @Override
        public void serializeWithType(
                Result<?, ?> result, JsonGenerator out, SerializerProvider context, TypeSerializer typing)
                throws IOException {
            WritableTypeId id = typing.writeTypePrefix(out, typing.typeId(result, JsonToken.START_OBJECT));
            writeSide(result, out, context);
            typing.writeTypeSuffix(out, id);
        }

        private void writeSide(Result<?, ?> result, JsonGenerator out, SerializerProvider context) throws IOException {
            out.writeFieldName(result.isOk() ? ResultFormat.OK : ResultFormat.ERR);
            if (result.isErr()) {
                errors.serialize(result.unwrapErr(), out, context);
                return;
            }
            Object value = result.unwrap();
            if (value == null) {
                out.writeNull();
                return;
            }
            JavaType actual = context.constructSpecializedType(valueType, value.getClass());
            TypeSerializer typing = context.findTypeSerializer(valueType);
            if (typing == null && valueType.isJavaLangObject()) {
                typing = context.findTypeSerializer(actual);
            }
            JsonSerializer<Object> serializer = context.findValueSerializer(actual, null);
            if (typing == null) {
                serializer.serialize(value, out, context);
            } else {
                serializer.serializeWithType(value, out, context, typing);
            }
        }
    }

    private static final class Reader extends JsonDeserializer<Result<?, ?>> {
        private final JavaType type;
        private final Jackson2Errors.Reader errors;

        Reader(JavaType type, Jackson2Errors.Reader errors) {
            this.type = type;
            this.errors = errors;
        }

        @Override
        public Result<?, ?> deserialize(JsonParser in, DeserializationContext context) throws IOException {
            // A type id may have been read already, and the start of the object with it.
            JsonToken first = in.isExpectedStartObjectToken() ? in.nextToken() : in.currentToken();
            if (first != JsonToken.FIELD_NAME) {
                throw refuse(in, first == JsonToken.END_OBJECT ? "has neither key" : "is no object");
            }
            boolean isOk = isOk(in);
            in.nextToken();
            Result<?, ?> result = isOk ? ok(in, context) : Result.err(errors.deserialize(in, context));
            if (in.nextToken() != JsonToken.END_OBJECT) {
                throw refuse(in, isOk(in) == isOk ? "has one key twice" : "has both keys");
            }
            if (!type.getRawClass().isInstance(result)) {
                throw refuse(in, "is the side that its declared type cannot hold");
            }
            return result;
        }

        private boolean isOk(JsonParser in) throws IOException {
            if (!ResultFormat.OK.equals(in.currentName()) && !ResultFormat.ERR.equals(in.currentName())) {
                throw refuse(in, "has another key");
            }
            return ResultFormat.OK.equals(in.currentName());
        }

        private Result<?, ?> ok(JsonParser in, DeserializationContext context) throws IOException {
            return Result.ok(
                    in.hasToken(JsonToken.VALUE_NULL)
                            ? context.findRootValueDeserializer(side(type, 0)).getNullValue(context)
                            : context.readValue(in, side(type, 0)));
        }

        private MismatchedInputException refuse(JsonParser in, String found) {
            return MismatchedInputException.from(in, type, ResultFormat.refusal(found));
        }
    }
}
