package dev.risky.spring.json;

import static java.util.Objects.requireNonNull;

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
import java.io.IOException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Reads a Result, or else an error. */
final class Jackson2Reader extends JsonDeserializer<Object> implements ContextualDeserializer {

    private final ErrorFormat format;
    private final JavaType type;
    private final AtomicReference<@Nullable Jackson2Reading> parts;
    private final @Nullable BeanProperty property;
    private final @Nullable JsonDeserializer<Object> ownValues;

    Jackson2Reader(ErrorFormat format, JavaType type) {
        this(format, type, new AtomicReference<>(), null, null);
    }

    private Jackson2Reader(
            ErrorFormat format,
            JavaType type,
            AtomicReference<@Nullable Jackson2Reading> parts,
            @Nullable BeanProperty property,
            @Nullable JsonDeserializer<Object> ownValues) {
        this.format = format;
        this.type = type;
        this.parts = parts;
        this.property = property;
        this.ownValues = ownValues;
    }

    @Override
    public JsonDeserializer<?> createContextual(DeserializationContext context, @Nullable BeanProperty holder)
            throws JsonMappingException {
        if (holder == null || holder.getMember() == null) {
            return this;
        }
        Object own = context.getAnnotationIntrospector().findContentDeserializer(holder.getMember());
        return new Jackson2Reader(
                format,
                type,
                parts,
                holder,
                own == null ? null : context.deserializerInstance(holder.getMember(), own));
    }

    @Override
    public Object deserialize(JsonParser in, DeserializationContext context) throws IOException {
        try {
            return type.isTypeOrSubTypeOf(Result.class)
                    ? ResultFormat.read(
                            new Jackson2Tokens(in),
                            type.getRawClass(),
                            () -> value(in, context),
                            () -> error(type.containedTypeOrUnknown(1), in, context))
                    : error(type, in, context);
        } catch (IllegalArgumentException misfit) {
            MismatchedInputException refusal = MismatchedInputException.from(in, type, misfit.getMessage());
            refusal.initCause(misfit);
            throw refusal;
        }
    }

    private @Nullable Object value(JsonParser in, DeserializationContext context) throws IOException {
        JavaType declared = type.containedTypeOrUnknown(0);
        JsonDeserializer<Object> deserializer =
                ownValues != null ? ownValues : context.findContextualValueDeserializer(declared, property);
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

    private Object error(JavaType declared, JsonParser in, DeserializationContext context) throws IOException {
        Object tree = new Jackson2Tokens(in).tree();
        Jackson2Reading around = Jackson2Reading.around(context);
        Jackson2Reading inside = around != null
                ? around
                : requireNonNull(
                        parts.updateAndGet(known -> known != null ? known : new Jackson2Reading(context, format)));
        JsonReading json = inside.at(context.getConfig(), in.getCodec(), property);
        return around != null
                ? format.partFromTree(tree, Jackson2Tokens.toSpring(declared), json)
                : format.fromTree(tree, Jackson2Tokens.toSpring(declared), json);
    }
}
