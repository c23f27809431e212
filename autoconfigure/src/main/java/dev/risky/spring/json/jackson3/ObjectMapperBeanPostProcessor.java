package dev.risky.spring.json.jackson3;

import dev.risky.Result;
import dev.risky.spring.json.mapping.ErrorFormat;
import java.util.function.Supplier;
import org.springframework.beans.factory.config.BeanPostProcessor;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import tools.jackson.databind.ser.bean.BeanSerializerBase;
import tools.jackson.databind.ser.jackson.JsonValueSerializer;

/**
 * Gives Risky's module to each mapper bean that the application has built without Boot's builder. A mapper of Jackson
 * 3 is immutable, so a copy takes its place.
 */
record ObjectMapperBeanPostProcessor(Supplier<ErrorFormat> format) implements BeanPostProcessor {

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        if (bean instanceof ObjectMapper mapper
                && mapper.registeredModules().stream().noneMatch(ResultModule.class::isInstance)
                && lacksSerializer(mapper)) {
            // A subclass may refuse to be rebuilt, or come back as its parent, which would not fit where it is
            // injected.
            return Result.<Object>attempt(() ->
                            mapper.rebuild().addModule(new ResultModule(format)).build())
                    .toOptional()
                    .filter(mapper.getClass()::isInstance)
                    .orElse(bean);
        }
        return bean;
    }

    /**
     * Returns whether the application has no serializer of its own for a Result, which would have to stay. A visitor is
     * the only public way to get the context that finds a serializer.
     */
    private static boolean lacksSerializer(ObjectMapper mapper) {
        JsonFormatVisitorWrapper visitor = new JsonFormatVisitorWrapper.Base();
        return Result.attempt(() -> {
                    mapper.acceptJsonFormatVisitor(String.class, visitor);
                    return visitor.getContext().findValueSerializer(Result.Err.class);
                })
                .isOkAnd(found -> found instanceof JsonValueSerializer || found instanceof BeanSerializerBase);
    }
}
