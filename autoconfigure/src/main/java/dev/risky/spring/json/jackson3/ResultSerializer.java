package dev.risky.spring.json.jackson3;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.KotlinTypes;
import dev.risky.spring.compat.ResponseBodies;
import dev.risky.spring.json.mapping.ErrorFormat;
import dev.risky.spring.json.mapping.JsonWriting;
import dev.risky.spring.json.mapping.ResultFormat;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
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

    private final Supplier<ErrorFormat> format;
    private final JavaType type;
    private final ResolvableType errorType;
    private final AtomicReference<@Nullable ErrorContentWriter> content;
    private final @Nullable BeanProperty property;
    private final @Nullable ValueSerializer<Object> ownValues;

    ResultSerializer(Supplier<ErrorFormat> format, JavaType type) {
        this(format, type, new AtomicReference<>(), null, null);
    }

    private ResultSerializer(
            Supplier<ErrorFormat> format,
            JavaType type,
            AtomicReference<@Nullable ErrorContentWriter> content,
            @Nullable BeanProperty property,
            @Nullable ValueSerializer<Object> ownValues) {
        this.format = format;
        this.type = type;
        this.errorType = ParserTokens.toSpring(type.containedTypeOrUnknown(1));
        this.content = content;
        this.property = property;
        this.ownValues = ownValues;
    }

    @Override
    public ValueSerializer<?> createContextual(SerializationContext context, @Nullable BeanProperty holder) {
        if (holder == null || holder.getMember() == null) {
            return this;
        }
        Object own = context.getAnnotationIntrospector().findContentSerializer(context.getConfig(), holder.getMember());
        return new ResultSerializer(
                format,
                type,
                content,
                holder,
                own == null ? null : context.serializerInstance(holder.getMember(), own));
    }

    @Override
    public void serialize(Object value, JsonGenerator out, SerializationContext context) {
        if (value instanceof Result<?, ?> result) {
            out.writeStartObject(result);
            writeSide(result, out, context);
            out.writeEndObject();
        } else {
            writeError(value, ParserTokens.toSpring(type), out, context);
        }
    }

    @Override
    public void serializeWithType(
            Object value, JsonGenerator out, SerializationContext context, TypeSerializer typing) {
        // A failure goes as a scalar, whose type id is put around it and so leaves the format whole.
        JsonToken shape = value instanceof Result<?, ?> ? JsonToken.START_OBJECT : JsonToken.VALUE_STRING;
        WritableTypeId id = typing.writeTypePrefix(out, context, typing.typeId(value, shape));
        if (value instanceof Result<?, ?> result) {
            writeSide(result, out, context);
        } else {
            serialize(value, out, context);
        }
        typing.writeTypeSuffix(out, context, id);
    }

    private void writeSide(Result<?, ?> result, JsonGenerator out, SerializationContext context) {
        out.writeName(ResultFormat.keyOf(result));
        if (result.isErr()) {
            writeError(result.unwrapErr(), errorType, out, context);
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
                ownValues != null ? ownValues : context.findContentValueSerializer(actual, property);
        if (typing == null) {
            serializer.serialize(value, out, context);
        } else {
            serializer.serializeWithType(value, out, context, typing);
        }
    }

    private void writeError(Object error, ResolvableType declared, JsonGenerator out, SerializationContext context) {
        ErrorContentWriter inside = ErrorContentWriter.around(context);
        if (inside == null) {
            inside = requireNonNull(
                    content.updateAndGet(known -> known != null ? known : new ErrorContentWriter(context, format)));
        }
        try {
            JsonWriting json = inside.at(context.getConfig(), property);
            ParserTokens.PLAIN.writeValue(
                    out,
                    isResponse(context)
                            ? format.get().toResponseTree(error, declared, json)
                            : format.get().toTree(error, declared, json));
        } catch (IllegalArgumentException unwritable) {
            throw DatabindException.from(out, unwritable.getMessage(), unwritable);
        }
    }

    private static boolean isResponse(SerializationContext context) {
        if (context.getAttribute(ResponseBodies.ATTRIBUTE) instanceof Boolean known) {
            return known;
        }
        boolean isResponse = ResponseBodies.isBeingWritten();
        context.setAttribute(ResponseBodies.ATTRIBUTE, isResponse);
        return isResponse;
    }
}
