package dev.risky.spring.facade.scanned;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.RiskyFacade;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.Profile;

/** A facade is found whether or not the application's component scan has read it. */
class FacadeScanTest {

    static class Old {
        public int one() {
            return 1;
        }
    }

    @Profile("scanned")
    @RiskyFacade(Old.class)
    interface Wrapped {
        Result<Integer, Failure> one();
    }

    @EnableAutoConfiguration
    @ComponentScan(useDefaultFilters = false)
    static class Whole {}

    @EnableAutoConfiguration
    @ComponentScan(useDefaultFilters = false, resourcePattern = "*Partial.class")
    static class Partial {}

    @EnableAutoConfiguration
    @ComponentScan(useDefaultFilters = false, basePackages = "dev.risky.annotation")
    static class Elsewhere {}

    @ParameterizedTest
    @ValueSource(classes = {Whole.class, Partial.class, Elsewhere.class})
    void itIsABean(Class<?> application) {
        try (ConfigurableApplicationContext context = new SpringApplicationBuilder(application, Old.class)
                .web(WebApplicationType.NONE)
                .profiles("scanned")
                .run()) {
            assertThat(context.getBean(Wrapped.class).one()).isEqualTo(Result.ok(1));
        }
    }
}
