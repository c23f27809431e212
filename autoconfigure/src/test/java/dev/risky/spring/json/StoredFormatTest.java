package dev.risky.spring.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonIncludeProperties;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Violation;
import dev.risky.annotation.Problem;
import dev.risky.spring.App;
import dev.risky.spring.ShopError;
import java.io.IOException;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Function;
import org.json.JSONException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skyscreamer.jsonassert.JSONAssert;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.test.autoconfigure.json.JsonTest;
import org.springframework.context.ApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.core.io.ClassPathResource;

@JsonTest
class StoredFormatTest {
    @SpringBootConfiguration
    static class Application {}

    record Line(String sku, BigDecimal price) {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
    @JsonSubTypes(@JsonSubTypes.Type(value = Circle.class, name = "circle"))
    interface Shape {}

    record Circle(int radius) implements Shape {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.CLASS, include = JsonTypeInfo.As.WRAPPER_OBJECT)
    sealed interface Outer {
        record Shop(ShopError reason, List<ShopError> earlier, BigDecimal owed) implements Outer {}

        record Hidden(@JsonIgnore String secret, @JsonIgnore int pin, int itemCount, LocalDate day) implements Outer {}

        record Http(int code) implements Outer {}

        record Many(Map<String, List<ShopError>> byLine, Optional<ShopError> first) implements Outer {}
    }

    sealed interface Twins {
        @Problem(status = 400, code = "same")
        record One() implements Twins {}

        @Problem(status = 400, code = "same")
        record Other() implements Twins {}
    }

    record Samples(
            Result<List<Line>, ShopError> lines,
            Result<Void, Failure> nothing,
            Result<Result<Integer, String>, Failure> nested,
            Result<List<Shape>, Failure> shapes,
            List<Result<Line, ShopError>> variants,
            Result<Line, Outer> wrapped,
            Result<Line, List<ShopError>> gathered,
            Result<Line, Line> plain,
            List<Result<Line, Failure>> failures) {}

    private static Samples samples(IOException cause) {
        return new Samples(
                Result.ok(List.of(new Line("A-17", new BigDecimal("12.50")))),
                Result.ok(),
                Result.ok(Result.err("inner")),
                Result.ok(List.of(new Circle(2))),
                List.of(
                        Result.err(new ShopError.OutOfStock("A-17", 0)),
                        Result.err(new ShopError.DiskDown(cause)),
                        Result.err(new ShopError.NoSuchFile()),
                        Result.err(ShopError.Refusal.UNKNOWN_CALLER)),
                Result.err(new Outer.Shop(
                        ShopError.Refusal.BAD_NUMBER,
                        List.of(new ShopError.NoSuchFile()),
                        new BigDecimal("0.10000000000000000000010"))),
                Result.err(List.of(ShopError.Refusal.BAD_NUMBER, new ShopError.NoSuchFile())),
                Result.err(new Line("B-02", BigDecimal.ONE)),
                List.of(
                        Result.err(Failure.unexpected(new IOException("secret")).withNote("secret")),
                        Result.err(Failure.rateLimited("Slow \"down\" ✋")
                                .withCode("too-fast")
                                .withViolations(List.of(new Violation("items[0].quantity", "Max", "is too high")))
                                .withRetryAfter(Duration.ofMillis(1500)))));
    }

    @Autowired
    private ApplicationContext context;

    private Mapper mapper;

    @BeforeEach
    void findTheMapper() {
        mapper = Mapper.of(context);
    }

    private static Type result(Class<?> error) {
        return ResolvableType.forClassWithGenerics(Result.class, Integer.class, error)
                .getType();
    }

    /** Never edit a sample file: every later version must read it. Add another. */
    private static String firstFormat() throws IOException {
        return new ClassPathResource("stored/results-1.json").getContentAsString(UTF_8);
    }

    @Test
    void readsTheFirstFormat() throws IOException {
        assertThat(mapper.read(firstFormat(), Samples.class)).isEqualTo(samples(null));
    }

    @Test
    void writesItWithoutCausesOrNotes() throws Exception {
        String written = mapper.write(samples(new IOException("secret")));
        JSONAssert.assertEquals(written, firstFormat(), written, true);
        assertThat(mapper.read(written, Samples.class)).isEqualTo(samples(null));
    }

    @Test
    void anExceptionAsTheErrorIsOpaque() {
        String written = mapper.write(Result.err(new IOException("secret")));
        assertThat(written).isEqualTo("{\"err\":{\"code\":\"unexpected\"}}");
        assertThatThrownBy(() -> mapper.read(written, result(IOException.class)))
                .hasMessageContaining("mapErr");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"ok":1,"err":{"code":"who"}}|has both keys
            {"ok":1,"ok":2}|has one key twice
            {}|has neither key
            {"value":1}|has another key
            [1]|is no object
            {"err":null}|never null
            {"err":"who"}|with a "code"
            {"err":{"code":"java.io.File"}}|Its codes are [
            {"err":{"code":"out-of-stock","sku":"A"}}|needs "available"
            {"err":{"code":"out-of-stock","sku":"A","available":1.5}}|int
            """)
    void anythingElseGetsAClearError(String json, String why) {
        assertThatThrownBy(() -> mapper.read(json, result(ShopError.class))).hasMessageContaining(why);
    }

    @Test
    void anErrorKeepsItsCodeInsideAnyContainer() {
        Result<Integer, Outer> result = Result.err(new Outer.Many(
                Map.of("A-17", List.of(new ShopError.NoSuchFile())), Optional.of(ShopError.Refusal.BAD_NUMBER)));
        assertThat(mapper.read(mapper.write(result), result(Outer.class))).isEqualTo(result);

        record ByField(Result<Integer, Map<String, ShopError>> result) {}
        ByField byField = new ByField(Result.err(Map.of("sku", new ShopError.OutOfStock("A", 1))));
        assertThat(mapper.read(mapper.write(byField), ByField.class)).isEqualTo(byField);
    }

    @Test
    void aBrokenFailureIsNamed() {
        assertThatThrownBy(() -> mapper.read("{\"err\":{\"code\":\"x\",\"message\":\"m\"}}", result(Failure.class)))
                .hasMessageContaining("\"status\", but this has none");
        assertThatThrownBy(() -> mapper.read(
                        "{\"err\":{\"code\":\"x\",\"status\":429,\"message\":\"m\",\"retryAfter\":30}}",
                        result(Failure.class)))
                .hasMessageContaining("String \"retryAfter\", but it has another type");
    }

    @Test
    void whatCouldNotBeReadBackIsNotWritten() {
        record Box(Result<Integer, Twins> result) {}
        assertThatThrownBy(() -> mapper.write(new Box(Result.err(new Twins.One()))))
                .hasMessageContaining("share the code");
        assertThatThrownBy(() -> mapper.write(Result.err(new Outer.Http(1)))).hasMessageContaining("would overwrite");
    }

    @Test
    void unknownMembersAndExceptionsAreNotRead() {
        assertThat(mapper.read(
                        "{\"err\":{\"more\":[1],\"cause\":{\"message\":\"x\"},\"code\":\"disk-down\"}}",
                        result(ShopError.class)))
                .isEqualTo(Result.err(new ShopError.DiskDown(null)));
    }

    @Test
    void aStrictMapperReadsAFaultFromAResponse() {
        try (App app = App.start("spring.jackson.deserialization.fail-on-unknown-properties=true")) {
            String body = "{'err':{'code':'out-of-stock','sku':'A','available':2,'errorId':'7'}}".replace('\'', '"');

            assertThat(Mapper.of(app.context).read(body, result(ShopError.class)))
                    .isEqualTo(Result.err(new ShopError.OutOfStock("A", 2)));
        }
    }

    @Test
    void componentsFollowTheApplicationsMapperButTheEnvelopeDoesNot() throws JSONException {
        try (App app = App.start(
                "spring.jackson.property-naming-strategy=UPPER_CAMEL_CASE",
                "spring.jackson.default-property-inclusion=non_default")) {
            Mapper upper = Mapper.of(app.context);
            LocalDate day = LocalDate.of(2026, 1, 31);
            String written = upper.write(Result.err(new Outer.Hidden("secret", 7, 0, day)));
            JSONAssert.assertEquals(written, "{err: {code: hidden, Day: '2026-01-31'}}", written, true);
            assertThat(upper.read(written, result(Outer.class)))
                    .isEqualTo(Result.err(new Outer.Hidden(null, 0, 0, day)));
        }
    }

    @Test
    void aConstantOfASealedTypeInsideAnErrorIsWrittenWithItsCode() {
        ShopError constant = ShopError.Refusal.BAD_NUMBER;
        Result<?, Outer> stored = Result.err(new Outer.Shop(constant, List.of(constant), BigDecimal.ONE));

        String written = mapper.write(stored);

        assertThat(written).contains("\"reason\":{\"code\":\"bad-number\"}");
        assertThat(mapper.read(written, result(Outer.class))).isEqualTo(stored);
    }

    enum Why {
        GONE
    }

    @Problem(status = 409)
    record TooFew(@JsonAlias("left") int itemCount, List<Line> spareLines) {}

    @Test
    void mapsAndArraysOfErrorsReadBack() {
        record Box(
                Result<Void, Map<Why, Why>> map,
                Result<Void, Why[]> array,
                Result<Void, ConcurrentMap<String, Integer>> other) {}
        Box box = new Box(
                Result.err(Map.of(Why.GONE, Why.GONE)),
                Result.err(new Why[] {Why.GONE}),
                Result.err(new ConcurrentHashMap<>(Map.of("a", 1))));

        assertThat(mapper.read(mapper.write(box), Box.class))
                .usingRecursiveComparison()
                .isEqualTo(box);
    }

    @Test
    void aMemberIsReadByItsAlias() {
        assertThat(mapper.read("{\"err\":{\"code\":\"too-few\",\"left\":0}}", result(TooFew.class)))
                .isEqualTo(Result.err(new TooFew(0, null)));
    }

    record Person(String name, String ssn) {}

    @Test
    void theAnnotationsOfAMemberApplyToEitherSideAsToAnOptionals() {
        record Page(
                @JsonIgnoreProperties("ssn") Result<Person, Person> owner,
                @JsonIncludeProperties("name") List<Result<Person, Person>> others,
                @JsonFormat(pattern = "dd.MM.yyyy") Result<LocalDate, Failure> due) {}
        Function<Person, Page> page =
                ann -> new Page(Result.ok(ann), List.of(Result.err(ann)), Result.ok(LocalDate.of(2020, 1, 2)));

        String written = mapper.write(page.apply(new Person("Ann", "secret")));

        assertThat(written).doesNotContain("secret").contains("02.01.2020");
        assertThat(mapper.read(written, Page.class)).isEqualTo(page.apply(new Person("Ann", null)));
    }

    /** Whichever mapper stored a Result in the first format, the application's wrote the error's members. */
    @Test
    void aMapperWithOtherNamesOrTypingStillReadsWhatWasStoredThroughIt() {
        try (App snake = App.start("spring.jackson.property-naming-strategy=SNAKE_CASE")) {
            String stored =
                    "{\"err\":{\"code\":\"too-few\",\"item_count\":2,\"spare_lines\":[{\"sku\":\"A\",\"price\":1}]}}";
            Object module = snake.context.getBean("riskyJackson3Module");
            Mapper camel = new Mapper(tools.jackson.databind.json.JsonMapper.builder()
                    .addModule((tools.jackson.databind.JacksonModule) module)
                    .build());
            Result<?, ?> expected = Result.err(new TooFew(2, List.of(new Line("A", BigDecimal.ONE))));

            assertThat(camel.read(stored, result(TooFew.class))).isEqualTo(expected);
            assertThat(camel.write(expected)).contains("spareLines");
            assertThat(Mapper.typed(snake.context, "NON_FINAL")
                            .read("{\"@class\":\"dev.risky.Result$Err\"," + stored.substring(1), result(TooFew.class)))
                    .isEqualTo(expected);
        }
    }

    @Test
    void aCacheThatStoresClassNamesReadsItBack() {
        record Entry(Object value) {}
        Mapper typed = Mapper.typed(context, "JAVA_LANG_OBJECT");
        for (Object value : List.of(
                Result.ok(new Line("A", BigDecimal.TEN)),
                Result.ok(),
                Result.ok(Failure.conflict("No")),
                Result.err(Failure.conflict("No")),
                Result.err(ShopError.Refusal.BAD_NUMBER),
                Result.err(Set.of(new ShopError.OutOfStock("A", 1))),
                Result.err(Map.of("sku", List.of(7L, "text"))),
                Result.err(new Line("A", BigDecimal.TEN)))) {
            assertThat(typed.read(typed.write(new Entry(value)), Entry.class)).isEqualTo(new Entry(value));
        }
    }
}
