package dev.risky.spring.json;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.KotlinTypes;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.jsontype.TypeDeserializer;

/** The twin of {@link Jackson2Reader}: the two Jacksons have the same shape, but share no types. */
final class Jackson3Reader extends ValueDeserializer<Object> {

    private final ErrorFormat format;
    private final JavaType type;
    private final AtomicReference<@Nullable Jackson3Reading> parts;
    private final @Nullable BeanProperty property;
    private final @Nullable ValueDeserializer<Object> ownValues;

    Jackson3Reader(ErrorFormat format, JavaType type) {
        this(format, type, new AtomicReference<>(), null, null);
    }

    private Jackson3Reader(
            ErrorFormat format,
            JavaType type,
            AtomicReference<@Nullable Jackson3Reading> parts,
            @Nullable BeanProperty property,
            @Nullable ValueDeserializer<Object> ownValues) {
        this.format = format;
        this.type = type;
        this.parts = parts;
        this.property = property;
        this.ownValues = ownValues;
    }

    @Override
    public ValueDeserializer<?> createContextual(DeserializationContext context, @Nullable BeanProperty holder) {
        if (holder == null || holder.getMember() == null) {
            return this;
        }
        Object own =
                context.getAnnotationIntrospector().findContentDeserializer(context.getConfig(), holder.getMember());
        return new Jackson3Reader(
                format,
                type,
                parts,
                holder,
                own == null ? null : context.deserializerInstance(holder.getMember(), own));
    }

    @Override
    public Object deserialize(JsonParser in, DeserializationContext context) {
        try {
            return type.isTypeOrSubTypeOf(Result.class)
                    ? ResultFormat.read(
                            new Jackson3Tokens(in),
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

    private @Nullable Object value(JsonParser in, DeserializationContext context) {
        JavaType declared = type.containedTypeOrUnknown(0);
        ValueDeserializer<Object> deserializer =
                ownValues != null ? ownValues : context.findContextualValueDeserializer(declared, property);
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

    private Object error(JavaType declared, JsonParser in, DeserializationContext context) {
        Object tree = new Jackson3Tokens(in).tree();
        Jackson3Reading around = Jackson3Reading.around(context);
        Jackson3Reading inside = around != null
                ? around
                : requireNonNull(
                        parts.updateAndGet(known -> known != null ? known : new Jackson3Reading(context, format)));
        JsonReading json = inside.at(context.getConfig(), property);
        return around != null
                ? format.partFromTree(tree, Jackson3Tokens.toSpring(declared), json)
                : format.fromTree(tree, Jackson3Tokens.toSpring(declared), json);
    }
}
