package dev.risky.spring.json;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.risky.Result;
import java.lang.reflect.Type;
import java.util.concurrent.Callable;
import org.springframework.context.ApplicationContext;

/** Either Jackson, behind the methods that they share by name. */
public record Mapper(Object jackson) {
    public String write(Object value) {
        return write(value, null);
    }

    public String write(Object value, Class<?> view) {
        return jackson instanceof tools.jackson.databind.ObjectMapper three
                ? three.writerWithView(view).writeValueAsString(value)
                : unchecked(() -> ((com.fasterxml.jackson.databind.ObjectMapper) jackson)
                        .writerWithView(view)
                        .writeValueAsString(value));
    }

    public Object read(String json, Type type) {
        if (jackson instanceof tools.jackson.databind.ObjectMapper three) {
            return three.readValue(json, three.constructType(type));
        }
        com.fasterxml.jackson.databind.ObjectMapper two = (com.fasterxml.jackson.databind.ObjectMapper) jackson;
        return unchecked(() -> two.readValue(json, two.constructType(type)));
    }

    /** The mapper that Boot sets up: Jackson 2 on Boot 3, and Jackson 3 on Boot 4. */
    public static Mapper of(ApplicationContext context) {
        Object three = context.getBeanProvider(tools.jackson.databind.json.JsonMapper.class)
                .getIfAvailable();
        return new Mapper(three != null ? three : context.getBean(com.fasterxml.jackson.databind.ObjectMapper.class));
    }

    /** With class names in the JSON, as a Redis cache has it. */
    public static Mapper typed(ApplicationContext context, String typing) {
        return new Mapper(
                of(context).jackson instanceof tools.jackson.databind.ObjectMapper three
                        ? three.rebuild()
                                .activateDefaultTyping(
                                        tools.jackson.databind.jsontype.BasicPolymorphicTypeValidator.builder()
                                                .allowIfSubType(Object.class)
                                                .build(),
                                        tools.jackson.databind.DefaultTyping.valueOf(typing),
                                        JsonTypeInfo.As.PROPERTY)
                                .build()
                        : context.getBean(com.fasterxml.jackson.databind.ObjectMapper.class)
                                .copy()
                                .activateDefaultTyping(
                                        com.fasterxml.jackson.databind.jsontype.BasicPolymorphicTypeValidator.builder()
                                                .allowIfSubType(Object.class)
                                                .build(),
                                        com.fasterxml.jackson.databind.ObjectMapper.DefaultTyping.valueOf(typing),
                                        JsonTypeInfo.As.PROPERTY));
    }

    private static <T> T unchecked(Callable<T> call) {
        return Result.<T>attempt(call).orElseThrow(IllegalArgumentException::new);
    }
}
