package dev.risky.spring.json;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.deser.Deserializers;
import tools.jackson.databind.deser.std.NullifyingDeserializer;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.ValueSerializerModifier;
import tools.jackson.databind.ser.std.NullSerializer;

/** The twin of {@link Jackson2ErrorParts}. */
final class Jackson3ErrorParts extends SimpleModule {
    private static final long serialVersionUID = 1L;

    /** A value without the type id that its class may ask for, since the code has named that class already. */
    record Bare(Object value) {}

    private final transient ErrorFormat format;

    Jackson3ErrorParts(ErrorFormat format) {
        super("risky-error-parts");
        this.format = format;
        addSerializer(Throwable.class, NullSerializer.instance);
        addSerializer(Bare.class, new ValueSerializer<Bare>() {
            @Override
            public void serialize(Bare bare, JsonGenerator out, SerializationContext context) {
                context.findContentValueSerializer(bare.value().getClass(), null)
                        .serialize(bare.value(), out, context);
            }
        });
        addDeserializer(Bare.class, new ValueDeserializer<Bare>() {
            @Override
            public Bare deserialize(JsonParser in, DeserializationContext context) {
                JavaType type = (JavaType) context.getAttribute(Bare.class);
                return new Bare(
                        context.findContextualValueDeserializer(type, null).deserialize(in, context));
            }
        });
    }

    @Override
    public void setupModule(SetupContext context) {
        super.setupModule(context);
        context.addSerializerModifier(new ValueSerializerModifier() {
            private static final long serialVersionUID = 1L;

            @Override
            public List<BeanPropertyWriter> changeProperties(
                    SerializationConfig config, BeanDescription.Supplier bean, List<BeanPropertyWriter> parts) {
                parts.stream()
                        .filter(part ->
                                !part.hasSerializer() && ResultFormat.needsCode(Jackson3Trees.toSpring(part.getType())))
                        .forEach(part -> part.assignSerializer(new Jackson3Errors.Writer(format, part.getType())));
                return parts;
            }
        });
        context.addDeserializers(new Deserializers.Base() {
            @Override
            public @Nullable ValueDeserializer<?> findBeanDeserializer(
                    JavaType type, DeserializationConfig config, BeanDescription.Supplier bean) {
                if (type.isThrowable()) {
                    return NullifyingDeserializer.instance;
                }
                return type.isAbstract() && hasDeserializerFor(config, type.getRawClass())
                        ? new Jackson3Errors.Reader(format, type)
                        : null;
            }

            @Override
            public boolean hasDeserializerFor(DeserializationConfig config, Class<?> type) {
                return ResultFormat.needsCode(ResolvableType.forClass(type));
            }
        });
    }
}
