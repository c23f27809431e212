package dev.risky.spring.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import dev.risky.spring.json.Mapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.BeanUtils;
import org.springframework.context.annotation.Bean;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;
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
