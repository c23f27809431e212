package dev.risky.spring.json;

import dev.risky.Result;
import java.util.function.Supplier;
import org.springframework.beans.factory.config.BeanPostProcessor;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ser.bean.BeanSerializerBase;
import tools.jackson.databind.ser.jackson.JsonValueSerializer;

/** The twin of {@link Jackson2MapperBeanPostProcessor}. A mapper of Jackson 3 is immutable, so a copy takes its place. */
record Jackson3MapperBeanPostProcessor(Supplier<ErrorFormat> format) implements BeanPostProcessor {

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        if (bean instanceof ObjectMapper mapper
                && mapper.registeredModules().stream().noneMatch(Jackson3Results.class::isInstance)
                && lacksSerializer(mapper)) {
            // A subclass may refuse to be rebuilt, or come back as its parent, which would not fit where it is
            // injected.
            return Result.<Object>attempt(() -> mapper.rebuild()
                            .addModule(new Jackson3Results(format.get()))
                            .build())
                    .toOptional()
                    .filter(mapper.getClass()::isInstance)
                    .orElse(bean);
        }
        return bean;
    }

    private static boolean lacksSerializer(ObjectMapper mapper) {
        return Result.attempt(() -> mapper._serializationContext().findValueSerializer(Result.Err.class))
                .isOkAnd(found -> found instanceof JsonValueSerializer || found instanceof BeanSerializerBase);
    }
}
