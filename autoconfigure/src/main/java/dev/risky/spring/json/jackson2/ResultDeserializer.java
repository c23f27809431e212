package dev.risky.spring.json.jackson2;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.deser.ContextualDeserializer;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.jsontype.TypeDeserializer;
import dev.risky.Result;
import dev.risky.spring.KotlinTypes;
import dev.risky.spring.json.mapping.ErrorFormat;
import dev.risky.spring.json.mapping.Jacksons;
import dev.risky.spring.json.mapping.ResultFormat;
import java.io.IOException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads a Result, a Failure, or a value of a sealed type inside an error. */
final class ResultDeserializer extends JsonDeserializer<Object> implements ContextualDeserializer {

    private final JavaType type;
    private final Function<DeserializationContext, ErrorContentReader> errorReader;
    private final @Nullable BeanProperty property;
    private final @Nullable JsonDeserializer<Object> okReader;

    ResultDeserializer(Supplier<ErrorFormat> format, JavaType type) {
        this(type, Jacksons.createOnce(context -> new ErrorContentReader(context, format)), null, null);
    }

    private ResultDeserializer(
            JavaType type,
            Function<DeserializationContext, ErrorContentReader> errorReader,
            @Nullable BeanProperty property,
            @Nullable JsonDeserializer<Object> okReader) {
        this.type = type;
        this.errorReader = errorReader;
        this.property = property;
        this.okReader = okReader;
    }

    @Override
    public JsonDeserializer<?> createContextual(DeserializationContext context, @Nullable BeanProperty holder)
            throws JsonMappingException {
        if (holder == null || holder.getMember() == null) {
            return this;
        }
        Object custom = context.getAnnotationIntrospector().findContentDeserializer(holder.getMember());
        return new ResultDeserializer(
                type, errorReader, holder, context.deserializerInstance(holder.getMember(), custom));
    }

    @Override
    public Object deserialize(JsonParser in, DeserializationContext context) throws IOException {
        try {
            return type.isTypeOrSubTypeOf(Result.class)
                    ? ResultFormat.read(
                            new ParserTokens(in),
                            type.getRawClass(),
                            () -> readValue(in, context),
                            () -> readError(type.containedTypeOrUnknown(1), in, context))
                    : readError(type, in, context);
        } catch (IllegalArgumentException mismatch) {
            MismatchedInputException exception = MismatchedInputException.from(in, type, mismatch.getMessage());
            exception.initCause(mismatch);
            throw exception;
        }
    }

    private @Nullable Object readValue(JsonParser in, DeserializationContext context) throws IOException {
        JavaType declared = type.containedTypeOrUnknown(0);
        JsonDeserializer<Object> deserializer =
                okReader != null ? okReader : context.findContextualValueDeserializer(declared, property);
        if (in.hasToken(JsonToken.VALUE_NULL)) {
            return KotlinTypes.isVoid(declared.getRawClass())
                    ? KotlinTypes.instanceOf(declared.getRawClass())
                    : deserializer.getNullValue(context);
        }
        TypeDeserializer typing = context.getConfig().findTypeDeserializer(declared);
        return typing == null
                ? deserializer.deserialize(in, context)
                : deserializer.deserializeWithType(in, context, typing);
    }

    private Object readError(JavaType declared, JsonParser in, DeserializationContext context) throws IOException {
        Object tree = new ParserTokens(in).tree();
        return errorReader
                .apply(context)
                .fromTree(tree, ParserTokens.toSpring(declared), context, in.getCodec(), property);
    }
}
