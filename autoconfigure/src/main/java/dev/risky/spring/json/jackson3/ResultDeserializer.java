package dev.risky.spring.json.jackson3;

import dev.risky.Result;
import dev.risky.spring.KotlinTypes;
import dev.risky.spring.json.mapping.ErrorFormat;
import dev.risky.spring.json.mapping.Jacksons;
import dev.risky.spring.json.mapping.ResultFormat;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.jsontype.TypeDeserializer;

/** Reads a Result, a Failure, or a value of a sealed type inside an error. */
final class ResultDeserializer extends ValueDeserializer<Object> {

    private final JavaType type;
    private final Function<DeserializationContext, ErrorContentReader> errorReader;
    private final @Nullable BeanProperty property;
    private final @Nullable ValueDeserializer<Object> okReader;

    ResultDeserializer(Supplier<ErrorFormat> format, JavaType type) {
        this(type, Jacksons.createOnce(context -> new ErrorContentReader(context, format)), null, null);
    }

    private ResultDeserializer(
            JavaType type,
            Function<DeserializationContext, ErrorContentReader> errorReader,
            @Nullable BeanProperty property,
            @Nullable ValueDeserializer<Object> okReader) {
        this.type = type;
        this.errorReader = errorReader;
        this.property = property;
        this.okReader = okReader;
    }

    @Override
    public ValueDeserializer<?> createContextual(DeserializationContext context, @Nullable BeanProperty holder) {
        if (holder == null || holder.getMember() == null) {
            return this;
        }
        Object custom =
                context.getAnnotationIntrospector().findContentDeserializer(context.getConfig(), holder.getMember());
        return new ResultDeserializer(
                type, errorReader, holder, context.deserializerInstance(holder.getMember(), custom));
    }

    @Override
    public Object deserialize(JsonParser in, DeserializationContext context) {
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

    private @Nullable Object readValue(JsonParser in, DeserializationContext context) {
        JavaType declared = type.containedTypeOrUnknown(0);
        ValueDeserializer<Object> deserializer =
                okReader != null ? okReader : context.findContextualValueDeserializer(declared, property);
        if (in.hasToken(JsonToken.VALUE_NULL)) {
            return KotlinTypes.isVoid(declared.getRawClass())
                    ? KotlinTypes.instanceOf(declared.getRawClass())
                    : deserializer.getNullValue(context);
        }
        TypeDeserializer typing = context.findTypeDeserializer(declared);
        return typing == null
                ? deserializer.deserialize(in, context)
                : deserializer.deserializeWithType(in, context, typing);
    }

    private Object readError(JavaType declared, JsonParser in, DeserializationContext context) {
        Object tree = new ParserTokens(in).tree();
        return errorReader.apply(context).fromTree(tree, ParserTokens.toSpring(declared), context, property);
    }
}
