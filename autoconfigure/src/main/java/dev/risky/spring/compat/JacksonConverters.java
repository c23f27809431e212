package dev.risky.spring.compat;

import dev.risky.spring.Internal;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Finds the Jackson mapper of a message converter or a codec. Those classes share no interface for it, so the getter is
 * found by its name.
 */
@Internal
public final class JacksonConverters {

    private JacksonConverters() {}

    /**
     * Returns the mapper, or nothing for a converter that uses another library. One of Spring's Jackson converters that
     * has no such getter is refused, because Risky would otherwise write errors with another mapper, which may hide
     * less.
     */
    public static Optional<Object> mapperOf(Object converter) {
        for (String name : List.of("getMapper", "getObjectMapper")) {
            Method getter = ClassUtils.getMethodIfAvailable(converter.getClass(), name);
            if (getter != null && getter.getReturnType().getName().contains(".jackson.")) {
                return Optional.ofNullable(ReflectionUtils.invokeMethod(getter, converter));
            }
        }
        for (Class<?> type = converter.getClass(); type != null; type = type.getSuperclass()) {
            if (type.getName().startsWith("org.springframework.http.")
                    && type.getName().contains("Jackson")) {
                throw (type.getName().contains(".codec.")
                                ? ForeignMember.JACKSON_CODEC_MAPPER
                                : ForeignMember.JACKSON_CONVERTER_MAPPER)
                        .missing();
            }
        }
        return Optional.empty();
    }
}
