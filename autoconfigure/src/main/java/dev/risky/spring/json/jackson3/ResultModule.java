package dev.risky.spring.json.jackson3;

import com.fasterxml.jackson.annotation.JsonFormat;
import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.json.mapping.ErrorFormat;
import dev.risky.spring.json.mapping.ResultFormat;
import java.util.function.Supplier;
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

/** Teaches a mapper to write and read the stored form of a Result and of a Failure. */
final class ResultModule extends SimpleModule {

    private static final long serialVersionUID = 1L;

    private final transient Supplier<ErrorFormat> format;

    ResultModule(Supplier<ErrorFormat> format) {
        super("risky-results");
        this.format = format;
    }

    @Override
    public void setupModule(SetupContext context) {
        ForeignMember.JACKSON_3_SERIALIZER_FACTORY.require();
        ForeignMember.JACKSON_3_DESERIALIZER_FACTORY.require();
        ForeignMember.JACKSON_3_INJECTABLE_VALUES.require();
        context.addSerializers(new Serializers.Base() {
            @Override
            public @Nullable ValueSerializer<?> findSerializer(
                    SerializationConfig config,
                    JavaType type,
                    BeanDescription.Supplier bean,
                    JsonFormat.Value overrides) {
                return ResultFormat.covers(type.getRawClass()) ? new ResultSerializer(format, type) : null;
            }
        });
        context.addDeserializers(new Deserializers.Base() {
            @Override
            public @Nullable ValueDeserializer<?> findBeanDeserializer(
                    JavaType type, DeserializationConfig config, BeanDescription.Supplier bean) {
                return ResultFormat.covers(type.getRawClass()) ? new ResultDeserializer(format, type) : null;
            }

            @Override
            public boolean hasDeserializerFor(DeserializationConfig config, Class<?> type) {
                return ResultFormat.covers(type);
            }
        });
    }
}
