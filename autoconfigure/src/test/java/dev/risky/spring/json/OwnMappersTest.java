package dev.risky.spring.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.ShopError;
import java.io.IOException;
import java.lang.reflect.Type;
import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.core.ParameterizedTypeReference;
import tools.jackson.databind.json.JsonMapper;

/** Mappers of either Jackson that the application has built without Boot's builder. */
class OwnMappersTest {

    private static final Type TYPE = new ParameterizedTypeReference<List<Result<Integer, ShopError>>>() {}.getType();
    private static final Result<Integer, ShopError> DOWN =
            Result.err(new ShopError.DiskDown(new IOException("secret")));

    private static final Result<Integer, Unreachable> UNREACHABLE = Result.err(new Unreachable(URI.create("urn:db")));

    record Unreachable(URI address) {}

    static class Plain {
        @Bean
        ObjectMapper two() {
            return new ObjectMapper();
        }

        @Bean
        JsonMapper three() {
            return JsonMapper.builder().build();
        }
    }

    static class WithOwnSerializer {
        @Bean
        ObjectMapper two() {
            return new ObjectMapper()
                    .registerModule(new com.fasterxml.jackson.databind.module.SimpleModule()
                            .addSerializer(
                                    Result.class, com.fasterxml.jackson.databind.ser.std.NullSerializer.instance));
        }

        @Bean
        JsonMapper three() {
            return JsonMapper.builder()
                    .addModule(new tools.jackson.databind.module.SimpleModule()
                            .addSerializer(Result.class, tools.jackson.databind.ser.std.NullSerializer.instance))
                    .build();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"two", "three"})
    void aBeanWritesAndReadsTheStoredForm(String name) {
        try (App app = App.start(Plain.class)) {
            Mapper mapper = new Mapper(app.context.getBean(name));

            String written = mapper.write(List.of(Result.ok(1), DOWN));

            assertThat(written).isEqualTo("[{\"ok\":1},{\"err\":{\"code\":\"disk-down\"}}]");
            assertThat(mapper.read(written, TYPE))
                    .isEqualTo(List.of(Result.ok(1), Result.err(new ShopError.DiskDown(null))));
            assertThat(mapper.write(Failure.conflict("Taken"))).contains("conflict", "Taken");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"two", "three"})
    void aBeanKeepsItsOwnSerializerForAResult(String name) {
        try (App app = App.start(WithOwnSerializer.class)) {
            assertThat(new Mapper(app.context.getBean(name)).write(DOWN)).isEqualTo("null");
        }
    }

    @Test
    void aCopyOfAMapperWritesAnErrorWithItsOwnSerializers() {
        try (App app = App.start(Plain.class)) {
            ObjectMapper hiding = app.context
                    .getBean("two", ObjectMapper.class)
                    .copy()
                    .registerModule(new com.fasterxml.jackson.databind.module.SimpleModule()
                            .addSerializer(URI.class, com.fasterxml.jackson.databind.ser.std.NullSerializer.instance));

            assertThat(new Mapper(hiding).write(UNREACHABLE)).isEqualTo("{\"err\":{\"address\":null}}");
        }
    }

    @Test
    void aMapperWritesAnErrorWithoutTheSerializersThatItsBuilderGetsLater() {
        try (App app = App.start(Plain.class)) {
            JsonMapper.Builder builder =
                    app.context.getBean("three", JsonMapper.class).rebuild();
            Mapper first = new Mapper(builder.build());
            Mapper second = new Mapper(builder.addModule(new tools.jackson.databind.module.SimpleModule()
                            .addSerializer(URI.class, tools.jackson.databind.ser.std.NullSerializer.instance))
                    .build());

            assertThat(first.write(UNREACHABLE)).contains("urn:db");
            assertThat(second.write(UNREACHABLE)).doesNotContain("urn:db");
        }
    }

    @Test
    void aMapperThatIsNoBeanRefusesAnErrAndAFailureAndNamesTheFix() {
        for (Mapper mapper : List.of(
                new Mapper(new ObjectMapper()), new Mapper(JsonMapper.builder().build()))) {
            for (Object value : List.of(DOWN, Result.err(new IOException("secret")), Failure.conflict("Taken"))) {
                assertThatThrownBy(() -> mapper.write(List.of(value)))
                        .hasMessageContainingAll("lacks Risky's module", "riskyJackson2Module")
                        .hasMessageNotContaining("secret");
            }
        }
    }
}
