package dev.risky.spring.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import com.fasterxml.jackson.annotation.JsonView;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.Logged;
import dev.risky.spring.Reply;
import dev.risky.spring.json.Mapper;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;
import org.springframework.beans.BeanUtils;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Each kind of component under each of Jackson's settings, in each place, beside the same record as a plain value. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class MatrixTest {

    private static final JsonMapper JSON = JsonMapper.shared();

    private static Generated generated;

    static class Modules {
        @Bean
        com.fasterxml.jackson.databind.Module two() {
            return generated.forJackson2();
        }

        @Bean
        tools.jackson.databind.JacksonModule three() {
            return generated.forJackson3();
        }
    }

    /** Lets each cell's fault leave the application in each way. */
    @RestController
    static class Exits {
        @GetMapping("/fault/{way}/{number}")
        @JsonView(Parts.Public.class)
        Result<Object, Object> fault(@PathVariable String way, @PathVariable int number) {
            Object fault = generated.fault(generated.cells().get(number));
            return switch (way) {
                case "early" -> Result.ok(Result.err(fault).orReturn());
                case "unwrapped" -> Result.ok(Result.err(fault).unwrap());
                case "listed" -> Result.err(List.of(fault, fault));
                default -> Result.err(fault);
            };
        }

        @Risky
        public Result<Object, Failure> converting(Object error) {
            return Result.ok(Result.err(error).unwrap());
        }

        @EventListener
        Result<Void, Object> on(Refusal event) {
            return event.err();
        }
    }

    record Refusal(Result<Void, Object> err) {}

    record Entry(Object value) {}

    /** Says what is wrong with a cell. It gives null where the twin itself fails, and so says nothing. */
    private interface Check {
        List<String> faults(Cell cell);
    }

    private final Map<String, App> apps = new HashMap<>();

    @BeforeAll
    void compile(@TempDir Path folder) throws IOException {
        generated = Generated.in(folder);
    }

    @AfterAll
    void stop() throws IOException {
        apps.values().forEach(App::close);
        generated.loader().close();
    }

    /** A problem always has the members with no view, so here its twin has them too. */
    private App app(String naming) {
        return apps.computeIfAbsent(
                naming,
                key -> App.serve(
                        generated.controller(),
                        Modules.class,
                        Exits.class,
                        App.Metered.class,
                        "test.with=springdoc",
                        "logging.level.org.springframework.web=error",
                        "spring.jackson.mapper.default-view-inclusion=true",
                        "spring.jackson.property-naming-strategy=" + naming));
    }

    private void assertEveryCell(Check check) {
        List<String> faults = new ArrayList<>();
        int judged = 0;
        for (Cell cell : generated.cells()) {
            List<String> found =
                    Result.attempt(() -> check.faults(cell)).unwrapOrElse(thrown -> List.of("threw " + thrown));
            if (found != null) {
                judged++;
                found.forEach(fault -> faults.add("\n" + cell + ": " + StringUtils.truncate(fault, 400)));
            }
        }
        assertThat(faults.stream().limit(12))
                .as("%d faults in %d cells", faults.size(), judged)
                .isEmpty();
        assertThat(judged)
                .as("the cells whose twin works")
                .isGreaterThan(generated.cells().size() * 3 / 4);
    }

    private static List<String> compare(JsonNode ours, JsonNode twin, Cell cell) {
        List<String> faults = new ArrayList<>();
        if (!Differences.withoutExceptions(Differences.withoutOurs(ours, cell), cell)
                .equals(Differences.withoutExceptions(twin, cell))) {
            faults.add(ours + " beside " + twin);
        }
        boolean isSecret = Differences.holdsException(cell) || !twin.toString().contains(Parts.SECRET);
        if (isSecret && ours.toString().contains(Parts.SECRET)) {
            faults.add("leaks in " + ours);
        }
        return faults;
    }

    @ParameterizedTest
    @ValueSource(strings = {"LOWER_CAMEL_CASE", "UPPER_CAMEL_CASE"})
    void aProblemHasWhatThePlainBodyHas(String naming) {
        assertEveryCell(cell -> {
            Reply twin = app(naming).get("/plain/" + cell.number());
            Reply ours = app(naming).get("/problem/" + cell.number());
            if (twin.status() != 200) {
                return null;
            }
            return ours.status() == 409
                    ? compare(JSON.readTree(ours.text()), JSON.readTree(twin.text()), cell)
                    : List.of(ours.text());
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"LOWER_CAMEL_CASE", "UPPER_CAMEL_CASE"})
    void inABodyItIsWrittenAndReadAsInAnOptional(String naming) {
        Mapper mapper = Mapper.of(app(naming).context);
        assertEveryCell(cell -> {
            Object twin = BeanUtils.instantiateClass(
                    generated.type("InOptional", cell).getConstructors()[0], Optional.of(generated.value(cell)));
            Object ours = BeanUtils.instantiateClass(
                    generated.type("InResult", cell).getConstructors()[0], Result.err(generated.value(cell)));
            String plain =
                    Result.attempt(() -> mapper.write(twin, Parts.Public.class)).unwrapOr(null);
            if (plain == null) {
                return null;
            }
            String written = mapper.write(ours, Parts.Public.class);
            List<String> faults = compare(
                    JSON.readTree(written).iterator().next().get("err"),
                    JSON.readTree(plain).iterator().next(),
                    cell);
            faults.addAll(readBack(
                    cell,
                    () -> ((Result<?, ?>) ReflectionTestUtils.getField(mapper.read(written, ours.getClass()), "it"))
                            .unwrapErr(),
                    () -> ((Optional<?>) ReflectionTestUtils.getField(mapper.read(plain, twin.getClass()), "it"))
                            .orElseThrow()));
            return faults;
        });
    }

    /** A member is hidden if the plain body lacks it. An exception's text may be in the log, and nowhere else. */
    @Test
    void noMarkerReachesAResponseAMessageATagOrTheLog() {
        App app = app("LOWER_CAMEL_CASE");
        Logged log = new Logged("dev.risky", Level.DEBUG);
        Logger risky = (Logger) LoggerFactory.getLogger("dev.risky");
        // Thousands of stack traces are of no use on the console.
        risky.setAdditive(false);
        log.beforeEach(null);
        try {
            assertEveryCell(cell -> {
                Reply twin = app.get("/plain/" + cell.number());
                if (twin.status() != 200) {
                    return null;
                }
                boolean hidesSsn = !twin.text().contains(Parts.SSN);
                log.clear();
                List<String> faults = new ArrayList<>();
                textsOf(generated.fault(cell), cell, app).forEach((place, text) -> {
                    if (text.contains(Parts.EXCEPTION_TEXT) || (hidesSsn && text.contains(Parts.SSN))) {
                        faults.add(place + " leaks in " + text);
                    }
                });
                String logged = log.entries().stream()
                        .map(entry ->
                                entry.getFormattedMessage() + ThrowableProxyUtil.asString(entry.getThrowableProxy()))
                        .collect(Collectors.joining("\n"));
                if (hidesSsn && logged.contains(Parts.SSN)) {
                    faults.add("the log leaks in " + log.messages());
                }
                if (!logged.contains("itemId=3") && !logged.contains("item-id=3")) {
                    faults.add("the log lacks the public member in " + log.messages());
                }
                return faults;
            });
        } finally {
            log.afterEach(null);
            risky.setAdditive(true);
        }
        assertThat(app.bean(MeterRegistry.class).getMeters())
                .map(meter -> meter.getId().toString())
                .anyMatch(id -> id.contains("risky.listener.errors"))
                .noneMatch(id -> id.toUpperCase(Locale.ROOT).contains(Parts.SECRET));
    }

    @SuppressWarnings("risky:astray") // The early return is caught here.
    private static Map<String, String> textsOf(Object fault, Cell cell, App app) {
        Map<String, String> texts = new TreeMap<>();
        for (String way : List.of("returned", "early", "unwrapped", "listed")) {
            texts.put(
                    way + " response",
                    app.get("/fault/" + way + "/" + cell.number()).whole());
        }
        Result<Void, Object> err = Result.err(fault);
        texts.put("unwrap()", catchThrowable(err::unwrap).getMessage());
        texts.put("orReturn()", catchThrowable(err::orReturn).getMessage());
        texts.put(
                "a listener",
                catchThrowable(() -> app.context.publishEvent(new Refusal(err))).getMessage());
        texts.put("@Risky", app.bean(Exits.class).converting(fault).toString());
        return texts;
    }

    @ParameterizedTest
    @ValueSource(strings = {"JAVA_LANG_OBJECT", "NON_FINAL"})
    void inACacheItReadsBackAsWhatItWas(String typing) {
        Mapper cache = Mapper.typed(app("LOWER_CAMEL_CASE").context, typing);
        Function<Object, String> store = value -> cache.write(new Entry(new ArrayList<>(List.of(value))));
        // Jackson finds a class by this thread's loader.
        ClassLoader own = ClassUtils.overrideThreadContextClassLoader(generated.loader());
        try {
            Function<String, Object> load =
                    stored -> ((List<?>) ((Entry) cache.read(stored, Entry.class)).value()).get(0);
            assertEveryCell(cell -> {
                String plain =
                        Result.attempt(() -> store.apply(generated.value(cell))).unwrapOr(null);
                if (plain == null) {
                    return null;
                }
                String stored = store.apply(Result.err(generated.value(cell)));
                if (stored.contains(Parts.SECRET)
                        && (Differences.holdsException(cell) || !plain.contains(Parts.SECRET))) {
                    return List.of("leaks in " + stored);
                }
                return readBack(cell, () -> ((Result<?, ?>) load.apply(stored)).unwrapErr(), () -> load.apply(plain));
            });
        } finally {
            ClassUtils.overrideThreadContextClassLoader(own);
        }
    }

    private static List<String> readBack(Cell cell, Callable<Object> ours, Callable<Object> twin) {
        // Jackson overflows its stack on a twin with an exception inside an unwrapped value.
        boolean overflows = cell.part() == Cell.Part.DEEP_EXCEPTION && cell.setting() == Cell.Setting.UNWRAPPED;
        Object expected = overflows ? null : Result.attempt(twin).unwrapOr(null);
        if (expected == null) {
            return List.of();
        }
        Object actual = Result.attempt(ours).unwrap();
        Throwable difference = catchThrowable(() -> assertThat(actual)
                .usingRecursiveComparison()
                .ignoringFields(Differences.holdsException(cell) ? "thePart" : "none")
                .isEqualTo(expected));
        return difference == null && actual.getClass() == expected.getClass()
                ? List.of()
                : List.of("read " + actual + " beside " + expected);
    }

    /** springdoc does not know every setting, such as a mix-in's format; where it is wrong about the twin, it may be about the problem. */
    @Test
    void aProblemIsValidAgainstTheDocument() {
        App app = app("LOWER_CAMEL_CASE");
        JsonNode document = JSON.readTree(app.get("/v3/api-docs").text());
        assertEveryCell(cell -> {
            List<?> twins = violations(document, "plain", "200", cell, app);
            List<?> ours = violations(document, "problem", "409", cell, app);
            return ours.isEmpty()
                    ? List.of()
                    : twins.isEmpty() && Differences.isDescribable(cell) ? List.of(ours.toString()) : null;
        });
    }

    private static List<?> violations(JsonNode document, String route, String status, Cell cell, App app) {
        String path = "/" + route + "/" + cell.number();
        ObjectNode schema = (ObjectNode) document.get("paths")
                .get(path)
                .at("/get/responses/" + status + "/content")
                .iterator()
                .next()
                .get("schema")
                .deepCopy();
        schema.set("components", document.get("components"));
        return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                .getSchema(schema)
                .validate(JSON.readTree(app.get(path).text()));
    }
}
