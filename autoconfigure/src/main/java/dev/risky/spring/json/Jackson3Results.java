package dev.risky.spring.json;

import com.fasterxml.jackson.annotation.JsonFormat;
import dev.risky.Failure;
import dev.risky.Result;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.type.WritableTypeId;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.deser.Deserializers;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.Serializers;

/** The twin of {@link Jackson2Results}. */
final class Jackson3Results extends SimpleModule {
    private static final long serialVersionUID = 1L;

    private final transient ErrorFormat format;

    Jackson3Results(ErrorFormat format) {
        super("risky-results");
        this.format = format;
    }

    @Override
    public void setupModule(SetupContext context) {
        context.addSerializers(new Serializers.Base() {
            @Override
            public @Nullable ValueSerializer<?> findSerializer(
                    SerializationConfig config,
                    JavaType type,
                    BeanDescription.Supplier bean,
                    JsonFormat.Value overrides) {
                if (type.isTypeOrSubTypeOf(Result.class)) {
                    return new Writer(side(type, 0), new Jackson3Errors.Writer(format, side(type, 1)));
                }
                return type.hasRawClass(Failure.class) ? new Jackson3Errors.Writer(format, type) : null;
            }
        });
        context.addDeserializers(new Deserializers.Base() {
            @Override
            public @Nullable ValueDeserializer<?> findBeanDeserializer(
                    JavaType type, DeserializationConfig config, BeanDescription.Supplier bean) {
                if (type.isTypeOrSubTypeOf(Result.class)) {
                    return new Reader(type, new Jackson3Errors.Reader(format, side(type, 1)));
                }
                return type.hasRawClass(Failure.class) ? new Jackson3Errors.Reader(format, type) : null;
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

    private static final class Writer extends ValueSerializer<Result<?, ?>> {
        private final JavaType valueType;
        private final Jackson3Errors.Writer errors;

        Writer(JavaType valueType, Jackson3Errors.Writer errors) {
            this.valueType = valueType;
            this.errors = errors;
        }

        @Override
        public void serialize(Result<?, ?> result, JsonGenerator out, SerializationContext context) {
            out.writeStartObject(result);
            writeSide(result, out, context);
            out.writeEndObject();
        }

        @Override
        public void serializeWithType(
                Result<?, ?> result, JsonGenerator out, SerializationContext context, TypeSerializer typing) {
            WritableTypeId id = typing.writeTypePrefix(out, context, typing.typeId(result, JsonToken.START_OBJECT));
            writeSide(result, out, context);
            typing.writeTypeSuffix(out, context, id);
        }

        private void writeSide(Result<?, ?> result, JsonGenerator out, SerializationContext context) {
            out.writeName(result.isOk() ? ResultFormat.OK : ResultFormat.ERR);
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
            ValueSerializer<Object> serializer = context.findContentValueSerializer(actual, null);
            if (typing == null) {
                serializer.serialize(value, out, context);
            } else {
                serializer.serializeWithType(value, out, context, typing);
            }
        }
    }

    private static final class Reader extends ValueDeserializer<Result<?, ?>> {
        private final JavaType type;
        private final Jackson3Errors.Reader errors;

        Reader(JavaType type, Jackson3Errors.Reader errors) {
            this.type = type;
            this.errors = errors;
        }

        @Override
        public Result<?, ?> deserialize(JsonParser in, DeserializationContext context) {
            // A type id may have been read already, and the start of the object with it.
            JsonToken first = in.isExpectedStartObjectToken() ? in.nextToken() : in.currentToken();
            if (first != JsonToken.PROPERTY_NAME) {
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

        private boolean isOk(JsonParser in) {
            if (!ResultFormat.OK.equals(in.currentName()) && !ResultFormat.ERR.equals(in.currentName())) {
                throw refuse(in, "has another key");
            }
            return ResultFormat.OK.equals(in.currentName());
        }

        private Result<?, ?> ok(JsonParser in, DeserializationContext context) {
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
