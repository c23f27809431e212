package dev.risky.spring.json.jackson2;

import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.deser.Deserializers;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.Serializers;
import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.json.mapping.ErrorFormat;
import dev.risky.spring.json.mapping.ResultFormat;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Teaches a mapper to write and read the stored form of a Result and of a Failure. */
final class ResultModule extends SimpleModule {

    static final String NAME = "risky-results";

    private static final long serialVersionUID = 1L;

    private final transient Supplier<ErrorFormat> format;

    ResultModule(Supplier<ErrorFormat> format) {
        super(NAME);
        this.format = format;
    }

    @Override
    public void setupModule(SetupContext context) {
        ForeignMember.JACKSON_2_SERIALIZER_FACTORY.require();
        ForeignMember.JACKSON_2_INJECTABLE_VALUES.require();
        context.addSerializers(new Serializers.Base() {
            @Override
            public @Nullable JsonSerializer<?> findSerializer(
                    SerializationConfig config, JavaType type, BeanDescription bean) {
                return ResultFormat.covers(type.getRawClass()) ? new ResultSerializer(format, type) : null;
            }
        });
        context.addDeserializers(new Deserializers.Base() {
            @Override
            public @Nullable JsonDeserializer<?> findBeanDeserializer(
                    JavaType type, DeserializationConfig config, BeanDescription bean) {
                return ResultFormat.covers(type.getRawClass()) ? new ResultDeserializer(format, type) : null;
            }

            @Override
            public boolean hasDeserializerFor(DeserializationConfig config, Class<?> type) {
                return ResultFormat.covers(type);
            }
        });
    }
}
