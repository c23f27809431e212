package dev.risky.spring.json.jackson3;

import dev.risky.Result;
import dev.risky.spring.KotlinTypes;
import dev.risky.spring.json.mapping.ErrorFormat;
import dev.risky.spring.json.mapping.Jacksons;
import dev.risky.spring.json.mapping.ResultFormat;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonToken;
import tools.jackson.core.type.WritableTypeId;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DatabindException;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsontype.TypeSerializer;

/** Writes a Result or a Failure. The annotations of the property that holds it apply to its content. */
final class ResultSerializer extends ValueSerializer<Object> {

    private final JavaType type;
    private final Function<SerializationContext, ErrorContentWriter> errorWriter;
    private final @Nullable BeanProperty property;
    private final @Nullable ValueSerializer<Object> okWriter;

    ResultSerializer(Supplier<ErrorFormat> format, JavaType type) {
        this(type, Jacksons.createOnce(context -> new ErrorContentWriter(context, format)), null, null);
    }

    private ResultSerializer(
            JavaType type,
            Function<SerializationContext, ErrorContentWriter> errorWriter,
            @Nullable BeanProperty property,
            @Nullable ValueSerializer<Object> okWriter) {
        this.type = type;
        this.errorWriter = errorWriter;
        this.property = property;
        this.okWriter = okWriter;
    }

    @Override
    public ValueSerializer<?> createContextual(SerializationContext context, @Nullable BeanProperty holder) {
        if (holder == null || holder.getMember() == null) {
            return this;
        }
        Object custom =
                context.getAnnotationIntrospector().findContentSerializer(context.getConfig(), holder.getMember());
        return new ResultSerializer(type, errorWriter, holder, context.serializerInstance(holder.getMember(), custom));
    }

    @Override
    public void serialize(Object value, JsonGenerator out, SerializationContext context) {
        if (value instanceof Result<?, ?> result) {
            out.writeStartObject(result);
            writeMember(result, out, context);
            out.writeEndObject();
        } else {
            writeError(value, type, out, context);
        }
    }

    @Override
    public void serializeWithType(
            Object value, JsonGenerator out, SerializationContext context, TypeSerializer typing) {
        // A Failure is declared as a scalar, so that Jackson puts the type id around it and not among its members.
        JsonToken shape = value instanceof Result<?, ?> ? JsonToken.START_OBJECT : JsonToken.VALUE_STRING;
        WritableTypeId id = typing.writeTypePrefix(out, context, typing.typeId(value, shape));
        if (value instanceof Result<?, ?> result) {
            writeMember(result, out, context);
        } else {
            serialize(value, out, context);
        }
        typing.writeTypeSuffix(out, context, id);
    }

    private void writeMember(Result<?, ?> result, JsonGenerator out, SerializationContext context) {
        out.writeName(ResultFormat.keyOf(result));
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
        ValueSerializer<Object> serializer =
                okWriter != null ? okWriter : context.findContentValueSerializer(actual, property);
        if (typing == null) {
            serializer.serialize(value, out, context);
        } else {
            serializer.serializeWithType(value, out, context, typing);
        }
    }

    private void writeError(Object errOrFailure, JavaType declared, JsonGenerator out, SerializationContext context) {
        ErrorContentWriter writer = errorWriter.apply(context);
        try {
            Object tree = writer.toTree(errOrFailure, ParserTokens.toSpring(declared), context, property);
            ParserTokens.PLAIN.writeValue(out, tree);
        } catch (IllegalArgumentException unwritable) {
            throw DatabindException.from(out, unwritable.getMessage(), unwritable);
        }
    }
}
