package dev.risky.spring.json;

import com.fasterxml.jackson.annotation.JsonFormat;
import dev.risky.Failure;
import dev.risky.Result;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.deser.Deserializers;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.Serializers;

/** The twin of {@link Jackson2Results}: the two Jacksons have the same shape, but share no types. */
final class Jackson3Results extends SimpleModule {

    private static final long serialVersionUID = 1L;

    private final transient ErrorFormat format;

    Jackson3Results(ErrorFormat format) {
        super("risky-results");
        this.format = format;
    }

    private static boolean isOurs(Class<?> type) {
        return Result.class.isAssignableFrom(type) || type == Failure.class;
    }

    @Override
    public void setupModule(SetupContext context) {
        context.addSerializers(new Serializers.Base() {
            @Override
            public @Nullable ValueSerializer<?> findSerializer(
                    SerializationConfig config,
                    JavaType type,
                    BeanDescription.Supplier bean,
                    JsonFormat.Value overrides) {
                return isOurs(type.getRawClass()) ? new Jackson3Writer(format, type) : null;
            }
        });
        context.addDeserializers(new Deserializers.Base() {
            @Override
            public @Nullable ValueDeserializer<?> findBeanDeserializer(
                    JavaType type, DeserializationConfig config, BeanDescription.Supplier bean) {
                return isOurs(type.getRawClass()) ? new Jackson3Reader(format, type) : null;
            }

            @Override
            public boolean hasDeserializerFor(DeserializationConfig config, Class<?> type) {
                return isOurs(type);
            }
        });
    }
}
