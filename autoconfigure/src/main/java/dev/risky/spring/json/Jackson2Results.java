package dev.risky.spring.json;

import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.deser.Deserializers;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.Serializers;
import dev.risky.Failure;
import dev.risky.Result;
import org.jspecify.annotations.Nullable;

/** Teaches a mapper the stored form of {@link Result} and {@link Failure}. */
final class Jackson2Results extends SimpleModule {

    static final String NAME = "risky-results";

    private static final long serialVersionUID = 1L;

    private final transient ErrorFormat format;

    Jackson2Results(ErrorFormat format) {
        super(NAME);
        this.format = format;
    }

    private static boolean isOurs(Class<?> type) {
        return Result.class.isAssignableFrom(type) || type == Failure.class;
    }

    @Override
    public void setupModule(SetupContext context) {
        context.addSerializers(new Serializers.Base() {
            @Override
            public @Nullable JsonSerializer<?> findSerializer(
                    SerializationConfig config, JavaType type, BeanDescription bean) {
                return isOurs(type.getRawClass()) ? new Jackson2Writer(format, type) : null;
            }
        });
        context.addDeserializers(new Deserializers.Base() {
            @Override
            public @Nullable JsonDeserializer<?> findBeanDeserializer(
                    JavaType type, DeserializationConfig config, BeanDescription bean) {
                return isOurs(type.getRawClass()) ? new Jackson2Reader(format, type) : null;
            }

            @Override
            public boolean hasDeserializerFor(DeserializationConfig config, Class<?> type) {
                return isOurs(type);
            }
        });
    }
}
