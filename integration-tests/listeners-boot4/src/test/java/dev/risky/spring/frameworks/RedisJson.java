package dev.risky.spring.frameworks;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.data.redis.serializer.GenericJacksonJsonRedisSerializer;
import org.springframework.data.redis.serializer.RedisSerializer;
import tools.jackson.databind.JacksonModule;

/** Spring Data Redis's serializer on Boot 4. */
final class RedisJson {

    private RedisJson() {}

    static RedisSerializer<Object> serializer(BeanFactory beans) {
        return GenericJacksonJsonRedisSerializer.builder()
                .enableUnsafeDefaultTyping()
                .customize(mapper -> mapper.addModule(beans.getBean("riskyJackson3Module", JacksonModule.class)))
                .build();
    }
}
