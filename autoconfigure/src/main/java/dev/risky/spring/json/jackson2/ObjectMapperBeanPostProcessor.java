package dev.risky.spring.json.jackson2;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ser.std.BeanSerializerBase;
import com.fasterxml.jackson.databind.ser.std.JsonValueSerializer;
import dev.risky.Result;
import dev.risky.spring.json.mapping.ErrorFormat;
import java.util.function.Supplier;
import org.springframework.beans.factory.config.BeanPostProcessor;

/** Gives Risky's module to each mapper bean that the application has built without Boot's builder. */
record ObjectMapperBeanPostProcessor(Supplier<ErrorFormat> format) implements BeanPostProcessor {

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        if (bean instanceof ObjectMapper mapper
                && !mapper.getRegisteredModuleIds().contains(ResultModule.NAME)
                && lacksSerializer(mapper)) {
            mapper.registerModule(new ResultModule(format));
        }
        return bean;
    }

    /**
     * Returns whether the application has no serializer of its own for a Result, which would have to stay. It asks the
     * factory and not the mapper, so that the mapper caches nothing.
     */
    private static boolean lacksSerializer(ObjectMapper mapper) {
        return Result.attempt(() -> mapper.getSerializerFactory()
                        .createSerializer(
                                mapper.getSerializerProviderInstance(), mapper.constructType(Result.Err.class)))
                .isOkAnd(found -> (Object) found instanceof JsonValueSerializer || found instanceof BeanSerializerBase);
    }
}
