package dev.risky.spring.frameworks;

import com.fasterxml.jackson.databind.Module;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.data.redis.serializer.GenericJackson2JsonRedisSerializer;
import org.springframework.data.redis.serializer.RedisSerializer;

/** Spring Data Redis's serializer on Boot 3.5. */
final class RedisJson {

    private RedisJson() {}

    static RedisSerializer<Object> serializer(BeanFactory beans) {
        return new GenericJackson2JsonRedisSerializer()
                .configure(mapper -> mapper.registerModule(beans.getBean("riskyJackson2Module", Module.class)));
    }
}
