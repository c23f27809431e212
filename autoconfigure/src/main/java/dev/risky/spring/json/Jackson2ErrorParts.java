package dev.risky.spring.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.deser.Deserializers;
import com.fasterxml.jackson.databind.deser.std.NullifyingDeserializer;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.BeanPropertyWriter;
import com.fasterxml.jackson.databind.ser.BeanSerializerModifier;
import com.fasterxml.jackson.databind.ser.std.NullSerializer;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/** What holds inside an error: no exception is written or read, and a sealed error within it keeps its code. */
final class Jackson2ErrorParts extends SimpleModule {
    private static final long serialVersionUID = 1L;

    /** A value without the type id that its class may ask for, since the code has named that class already. */
    record Bare(Object value) {}

    private final transient ErrorFormat format;

    Jackson2ErrorParts(ErrorFormat format) {
        super("risky-error-parts");
        this.format = format;
        addSerializer(Throwable.class, NullSerializer.instance);
        addSerializer(Bare.class, new JsonSerializer<Bare>() {
            @Override
            public void serialize(Bare bare, JsonGenerator out, SerializerProvider context) throws IOException {
                context.findValueSerializer(bare.value().getClass(), null).serialize(bare.value(), out, context);
            }
        });
        addDeserializer(Bare.class, new JsonDeserializer<Bare>() {
            @Override
            public Bare deserialize(JsonParser in, DeserializationContext context) throws IOException {
                JavaType type = (JavaType) context.getAttribute(Bare.class);
                return new Bare(
                        context.findContextualValueDeserializer(type, null).deserialize(in, context));
            }
        });
    }

    @Override
    public void setupModule(SetupContext context) {
        super.setupModule(context);
        context.addBeanSerializerModifier(new BeanSerializerModifier() {
            private static final long serialVersionUID = 1L;

            @Override
            public List<BeanPropertyWriter> changeProperties(
                    SerializationConfig config, BeanDescription bean, List<BeanPropertyWriter> parts) {
                parts.stream()
                        .filter(part ->
                                !part.hasSerializer() && ResultFormat.needsCode(Jackson2Trees.toSpring(part.getType())))
                        .forEach(part -> part.assignSerializer(new Jackson2Errors.Writer(format, part.getType())));
                return parts;
            }
        });
        context.addDeserializers(new Deserializers.Base() {
            @Override
            public @Nullable JsonDeserializer<?> findBeanDeserializer(
                    JavaType type, DeserializationConfig config, BeanDescription bean) {
                if (type.isThrowable()) {
                    return NullifyingDeserializer.instance;
                }
                return type.isAbstract() && hasDeserializerFor(config, type.getRawClass())
                        ? new Jackson2Errors.Reader(format, type)
                        : null;
            }

            @Override
            public boolean hasDeserializerFor(DeserializationConfig config, Class<?> type) {
                return ResultFormat.needsCode(ResolvableType.forClass(type));
            }
        });
    }
}
