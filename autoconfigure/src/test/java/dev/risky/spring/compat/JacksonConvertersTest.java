package dev.risky.spring.compat;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.spring.App;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.http.future.FutureJacksonHttpMessageConverter;

class JacksonConvertersTest {

    static class Converters {
        @Bean
        FutureJacksonHttpMessageConverter converter() {
            return new FutureJacksonHttpMessageConverter();
        }
    }

    @Test
    void aJacksonConverterOfSpringsWithNoKnownGetterStopsStartUp() {
        assertThatThrownBy(() -> App.serve(Converters.class).close())
                .rootCause()
                .hasMessageContainingAll("getMapper()", "spring-web-");
    }
}
