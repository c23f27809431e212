package dev.risky.spring.json.jackson2;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.type.WritableTypeId;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.ser.ContextualSerializer;
import dev.risky.Result;
import dev.risky.spring.KotlinTypes;
import dev.risky.spring.json.mapping.ErrorFormat;
import dev.risky.spring.json.mapping.Jacksons;
import dev.risky.spring.json.mapping.ResultFormat;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Writes a Result or a Failure. The annotations of the property that holds it apply to its content. */
final class ResultSerializer extends JsonSerializer<Object> implements ContextualSerializer {

    private final JavaType type;
    private final Function<SerializerProvider, ErrorContentWriter> errorWriter;
    private final @Nullable BeanProperty property;
    private final @Nullable JsonSerializer<Object> okWriter;

    ResultSerializer(Supplier<ErrorFormat> format, JavaType type) {
        this(type, Jacksons.createOnce(context -> new ErrorContentWriter(context, format)), null, null);
    }

    private ResultSerializer(
            JavaType type,
            Function<SerializerProvider, ErrorContentWriter> errorWriter,
            @Nullable BeanProperty property,
            @Nullable JsonSerializer<Object> okWriter) {
        this.type = type;
        this.errorWriter = errorWriter;
        this.property = property;
        this.okWriter = okWriter;
    }

    @Override
    public JsonSerializer<?> createContextual(SerializerProvider context, @Nullable BeanProperty holder)
            throws JsonMappingException {
        if (holder == null || holder.getMember() == null) {
            return this;
        }
        Object custom = context.getAnnotationIntrospector().findContentSerializer(holder.getMember());
        return new ResultSerializer(type, errorWriter, holder, context.serializerInstance(holder.getMember(), custom));
    }

    @Override
    public void serialize(Object value, JsonGenerator out, SerializerProvider context) throws IOException {
        if (value instanceof Result<?, ?> result) {
            out.writeStartObject(result);
            writeMember(result, out, context);
            out.writeEndObject();
        } else {
            writeError(value, type, out, context);
        }
    }

    @Override
    public void serializeWithType(Object value, JsonGenerator out, SerializerProvider context, TypeSerializer typing)
            throws IOException {
        // A Failure is declared as a scalar, so that Jackson puts the type id around it and not among its members.
        JsonToken shape = value instanceof Result<?, ?> ? JsonToken.START_OBJECT : JsonToken.VALUE_STRING;
        WritableTypeId id = typing.writeTypePrefix(out, typing.typeId(value, shape));
        if (value instanceof Result<?, ?> result) {
            writeMember(result, out, context);
        } else {
            serialize(value, out, context);
        }
        typing.writeTypeSuffix(out, id);
    }

    private void writeMember(Result<?, ?> result, JsonGenerator out, SerializerProvider context) throws IOException {
        out.writeFieldName(ResultFormat.keyOf(result));
        if (result.isErr()) {
            writeError(result, type.containedTypeOrUnknown(1), out, context);
            return;
        }
        Object value = KotlinTypes.orNull(result.unwrap());
        if (value == null) {
            out.writeNull();
            return;
        }
        JavaType declared = type.containedTypeOrUnknown(0);
        JavaType actual = context.constructSpecializedType(declared, value.getClass());
        TypeSerializer typing = context.findTypeSerializer(declared);
        if (typing == null && declared.isJavaLangObject()) {
            typing = context.findTypeSerializer(actual);
        }
        JsonSerializer<Object> serializer =
                okWriter != null ? okWriter : context.findContentValueSerializer(actual, property);
        if (typing == null) {
            serializer.serialize(value, out, context);
        } else {
            serializer.serializeWithType(value, out, context, typing);
        }
    }

    private void writeError(Object errOrFailure, JavaType declared, JsonGenerator out, SerializerProvider context)
            throws IOException {
        ErrorContentWriter writer = errorWriter.apply(context);
        try {
            Object tree =
                    writer.toTree(errOrFailure, ParserTokens.toSpring(declared), context, out.getCodec(), property);
            ParserTokens.PLAIN.writeValue(out, tree);
        } catch (IllegalArgumentException | UncheckedIOException unwritable) {
            throw JsonMappingException.from(out, unwritable.getMessage(), unwritable);
        }
    }
}
