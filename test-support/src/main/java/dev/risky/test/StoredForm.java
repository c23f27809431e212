package dev.risky.test;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.converter.json.AbstractJackson2HttpMessageConverter;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.util.ClassUtils;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.json.JsonMapper;

/** Gives Risky's module to the mapper of a message converter, as Boot does, for the Results inside bodies. */
final class StoredForm {

    /** By name, since it is not in the Spring that this compiles against. */
    private static final String JACKSON_3 = "org.springframework.http.converter.json.JacksonJsonHttpMessageConverter";

    private StoredForm() {}

    static HttpMessageConverter<?> taughtTo(HttpMessageConverter<?> converter, BeanFactory risky) {
        if (converter instanceof AbstractJackson2HttpMessageConverter jackson) {
            Jackson2.teach(jackson, risky);
        }
        return converter.getClass().getName().equals(JACKSON_3) ? Jackson3.taught(converter, risky) : converter;
    }

    private static final class Jackson2 {
        /** A copy, since the mapper may serve other tests. */
        static void teach(AbstractJackson2HttpMessageConverter converter, BeanFactory risky) {
            ObjectMapper mapper = converter.getObjectMapper().copy();
            risky.getBeanProvider(com.fasterxml.jackson.databind.Module.class).forEach(mapper::registerModule);
            converter.setObjectMapper(mapper);
        }
    }

    private static final class Jackson3 {
        static HttpMessageConverter<?> taught(HttpMessageConverter<?> converter, BeanFactory risky) {
            JsonMapper mapper = requireNonNull(ReflectionTestUtils.<JsonMapper>invokeMethod(converter, "getMapper"));
            return (HttpMessageConverter<?>) BeanUtils.instantiateClass(
                    requireNonNull(ClassUtils.getConstructorIfAvailable(converter.getClass(), JsonMapper.class)),
                    mapper.rebuild()
                            .addModules(risky.getBeanProvider(JacksonModule.class))
                            .build());
        }
    }
}
