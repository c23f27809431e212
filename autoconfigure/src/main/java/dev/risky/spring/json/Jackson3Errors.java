package dev.risky.spring.json;

import org.springframework.core.ResolvableType;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.type.WritableTypeId;
import tools.jackson.databind.DatabindException;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.jsontype.TypeSerializer;

/** The twin of {@link Jackson2Errors}. */
final class Jackson3Errors {
    private Jackson3Errors() {}

    static final class Writer extends ValueSerializer<Object> {
        private final ErrorFormat format;
        private final ResolvableType declared;

        Writer(ErrorFormat format, JavaType declared) {
            this.format = format;
            this.declared = Jackson3Trees.toSpring(declared);
        }

        @Override
        public void serialize(Object error, JsonGenerator out, SerializationContext context) {
            try {
                Jackson3Trees.write(format.toTree(error, declared), out, context);
            } catch (IllegalArgumentException unwritable) {
                throw DatabindException.from(out, unwritable.getMessage(), unwritable);
            }
        }

        @Override
        public void serializeWithType(
                Object error, JsonGenerator out, SerializationContext context, TypeSerializer typing) {
            // As a scalar, whose type id goes around it and so leaves the format whole.
            WritableTypeId id = typing.writeTypePrefix(out, context, typing.typeId(error, JsonToken.VALUE_STRING));
            serialize(error, out, context);
            typing.writeTypeSuffix(out, context, id);
        }
    }

    static final class Reader extends ValueDeserializer<Object> {
        private final ErrorFormat format;
        private final ResolvableType declared;

        Reader(ErrorFormat format, JavaType declared) {
            this.format = format;
            this.declared = Jackson3Trees.toSpring(declared);
        }

        @Override
        public Object deserialize(JsonParser in, DeserializationContext context) {
            try {
                return format.fromTree(Jackson3Trees.read(in), declared);
            } catch (IllegalArgumentException misfit) {
                MismatchedInputException refusal =
                        MismatchedInputException.from(in, declared.toClass(), misfit.getMessage());
                refusal.initCause(misfit);
                throw refusal;
            }
        }
    }
}
