package dev.risky.spring.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.type.WritableTypeId;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import java.io.IOException;
import org.springframework.core.ResolvableType;

/** Lets Jackson write and read an error in the {@link ErrorFormat}. */
final class Jackson2Errors {
    private Jackson2Errors() {}

    static final class Writer extends JsonSerializer<Object> {
        private final ErrorFormat format;
        private final ResolvableType declared;

        Writer(ErrorFormat format, JavaType declared) {
            this.format = format;
            this.declared = Jackson2Trees.toSpring(declared);
        }

        @Override
        public void serialize(Object error, JsonGenerator out, SerializerProvider context) throws IOException {
            try {
                Jackson2Trees.write(format.toTree(error, declared), out, context);
            } catch (IllegalArgumentException unwritable) {
                throw JsonMappingException.from(out, unwritable.getMessage(), unwritable);
            }
        }

        @Override
        public void serializeWithType(
                Object error, JsonGenerator out, SerializerProvider context, TypeSerializer typing) throws IOException {
            // As a scalar, whose type id goes around it and so leaves the format whole.
            WritableTypeId id = typing.writeTypePrefix(out, typing.typeId(error, JsonToken.VALUE_STRING));
            serialize(error, out, context);
            typing.writeTypeSuffix(out, id);
        }
    }

    static final class Reader extends JsonDeserializer<Object> {
        private final ErrorFormat format;
        private final ResolvableType declared;

        Reader(ErrorFormat format, JavaType declared) {
            this.format = format;
            this.declared = Jackson2Trees.toSpring(declared);
        }

        @Override
        public Object deserialize(JsonParser in, DeserializationContext context) throws IOException {
            try {
                return format.fromTree(Jackson2Trees.read(in), declared);
            } catch (IllegalArgumentException misfit) {
                MismatchedInputException refusal =
                        MismatchedInputException.from(in, declared.toClass(), misfit.getMessage());
                refusal.initCause(misfit);
                throw refusal;
            }
        }
    }
}
