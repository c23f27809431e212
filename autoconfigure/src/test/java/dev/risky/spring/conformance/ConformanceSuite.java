package dev.risky.spring.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import ch.qos.logback.classic.Level;
import dev.risky.spring.App;
import dev.risky.spring.Causes;
import dev.risky.spring.Compiled;
import dev.risky.spring.Logged;
import dev.risky.spring.conformance.Cell.Variant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.ClassUtils;

/**
 * The tests that every integration runs. The suite generates a method for each {@link Shape}, with and without
 * {@code @Risky}, and a twin that has no Result. Start-up must refuse the method, or each {@link WayOut} must end as it
 * does for the twin. What start-up refuses must be what the manual says.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class ConformanceSuite {

    /** The key under which {@link #call} gives the value that arrived. */
    protected static final String VALUE = "value";

    private final Map<Cell, Class<?>> started = new LinkedHashMap<>();
    private final Set<Cell> refused = new LinkedHashSet<>();
    private final Map<List<Object>, Map<String, Object>> twinOutcomes = new HashMap<>();
    private final Logged errors = new Logged(org.slf4j.Logger.ROOT_LOGGER_NAME, Level.INFO);

    protected App app;

    /** Returns the name of this integration's row in {@code docs/return-types.md}. */
    protected abstract String name();

    /** Returns the source of the cell's class, usually through {@link Cell#source}. */
    protected abstract String source(Cell cell);

    /** Starts an application with these cells. It is called again without those that a failure names. */
    protected abstract App start(Map<Cell, Class<?>> cells);

    /** Has the framework call the cell's method, waits until it is done, and returns all that it then did. */
    protected abstract Map<String, Object> call(Cell cell, WayOut way) throws Exception;

    /** Returns the shapes whose Results this integration sends as they are. Each of those must end as a success does. */
    protected Set<Shape> sentAsData() {
        return Set.of();
    }

    /** Returns whether this way out exists for the integration. A client's method has no body to call {@code orReturn()} in. */
    protected boolean has(WayOut way) {
        return true;
    }

    /** Returns the class of a suspending cell. For {@code KafkaConformanceTest} it is nested in the Kotlin object {@code KafkaCells}. */
    protected Class<?> suspending(Cell cell) throws ClassNotFoundException {
        return Class.forName(getClass().getName().replace("ConformanceTest", "Cells$") + cell.className());
    }

    /** Returns the classes and properties for {@link App}: those of the cells, and then the others. */
    protected static Object[] with(Map<Cell, Class<?>> cells, Object... others) {
        return Stream.concat(cells.values().stream(), Stream.of(others)).toArray();
    }

    protected Class<?> classOf(Cell cell) {
        return started.get(cell);
    }

    /** Returns whether a logger in this package has logged an error since the call began. */
    protected boolean hasLoggedError(String inPackage) {
        return errors.entries().stream()
                .anyMatch(entry ->
                        entry.getLevel() == Level.ERROR && entry.getLoggerName().startsWith(inPackage));
    }

    @BeforeAll
    void startWhatIsNotRefused(@TempDir Path folder) throws Exception {
        List<Cell> cells = Shape.all().stream()
                .flatMap(shape -> Stream.of(Variant.values()).map(variant -> new Cell(variant, shape)))
                .toList();
        String source = cells.stream()
                .filter(cell -> cell.shape().form() != Shape.Form.SUSPENDING)
                // The checker finds some of these cells too, but it is start-up that is under test.
                .map(cell -> "@SuppressWarnings(\"risky\") " + source(cell))
                .collect(Collectors.joining("\n", "package cells;\n", "\n"));
        ClassLoader loader = Compiled.in(folder, "Cells", source);
        for (Cell cell : cells) {
            Class<?> type = cell.shape().form() == Shape.Form.SUSPENDING
                    ? suspending(cell)
                    : loader.loadClass("cells." + cell.className());
            started.put(cell, type);
        }
        ClassLoader before = ClassUtils.overrideThreadContextClassLoader(loader);
        try {
            while (app == null) {
                startOrDropRefused();
            }
        } finally {
            ClassUtils.overrideThreadContextClassLoader(before);
        }
    }

    private void startOrDropRefused() {
        Cell.prepare(WayOut.OK);
        try {
            app = start(new LinkedHashMap<>(started));
        } catch (RuntimeException failure) {
            String messages = Causes.of(failure).map(Throwable::getMessage).collect(Collectors.joining("\n"));
            List<Cell> named = started.keySet().stream()
                    .filter(cell -> Pattern.compile("\\b" + cell.id() + "\\b", Pattern.CASE_INSENSITIVE)
                            .matcher(messages)
                            .find())
                    .toList();
            if (named.isEmpty()) {
                throw failure;
            }
            refused.addAll(named);
            named.forEach(started::remove);
        }
    }

    @AfterAll
    void stop() {
        if (app != null) {
            app.close();
        }
    }

    @TestFactory
    Stream<DynamicTest> eachCellEndsAsItsTwinDoes() {
        return started.keySet().stream()
                .filter(cell -> !cell.isTwin())
                .flatMap(cell -> waysOf(cell).map(way -> dynamicTest(cell.id() + " " + way, () -> compare(cell, way))));
    }

    private Stream<WayOut> waysOf(Cell cell) {
        return Stream.of(WayOut.values()).filter(this::has).filter(cell.shape()::allows);
    }

    private void compare(Cell cell, WayOut way) throws Exception {
        Cell twin = new Cell(Variant.TWIN, cell.shape());
        assertThat(refused.contains(twin))
                .as("The framework refuses the twin, and yet this cell starts")
                .isFalse();
        boolean isData = sentAsData().contains(cell.shape());
        WayOut twinWay = isData && (way == WayOut.CLIENT_ERROR || way == WayOut.FAULT) ? WayOut.OK : way;
        if (!twinOutcomes.containsKey(List.of(twin, twinWay))) {
            twinOutcomes.put(List.of(twin, twinWay), outcomeOf(twin, twinWay));
        }
        Map<String, Object> expected = new TreeMap<>(twinOutcomes.get(List.of(twin, twinWay)));
        Map<String, Object> actual = outcomeOf(cell, way);
        // Risky also logs the faults that a framework does not.
        if (way == WayOut.FAULT || way == WayOut.THROW_AT_ONCE || way == WayOut.FAIL_LATER) {
            expected.merge("logged", actual.get("logged"), (ofTwin, ofCell) -> (Boolean) ofTwin || (Boolean) ofCell);
        }
        if (isData) {
            expected.remove(VALUE);
            actual.remove(VALUE);
        }
        assertThat(actual).isEqualTo(expected);
    }

    private Map<String, Object> outcomeOf(Cell cell, WayOut way) throws Exception {
        Cell.prepare(way);
        errors.clear();
        errors.beforeEach(null);
        try {
            Map<String, Object> outcome = new TreeMap<>(call(cell, way));
            outcome.putIfAbsent("calls", Cell.calls());
            outcome.putIfAbsent("logged", hasLoggedError(""));
            return outcome;
        } finally {
            errors.afterEach(null);
        }
    }

    @Test
    void theManualListsWhatIsRefused() throws IOException {
        Path root = Path.of("").toAbsolutePath();
        while (!Files.exists(root.resolve("docs"))) {
            root = root.getParent();
        }
        System.out.printf(
                "%s: %d cells work, %d are refused%n", name(), countCells(started.keySet()), countCells(refused));
        assertThat(Files.readAllLines(root.resolve("docs/return-types.md")))
                .filteredOn(line -> line.startsWith("| " + name() + " |"))
                .containsExactly("| %s | %s | %s |"
                        .formatted(
                                name(),
                                listed(this::describeRefusal),
                                listed(shape -> sentAsData().contains(shape) ? "`" + shape + "`" : null)));
    }

    private long countCells(Set<Cell> cells) {
        return cells.stream()
                .filter(cell -> !cell.isTwin())
                .flatMap(this::waysOf)
                .count();
    }

    /** The manual says once, above its table, that {@code @Risky} is refused on a message, a list or a stream of Results. */
    private String describeRefusal(Shape shape) {
        boolean isNeverRisky = shape.form() == Shape.Form.INSIDE
                && Set.of(Wrapper.MESSAGE, Wrapper.LIST, Wrapper.FLUX).contains(shape.wrapper());
        boolean plain = refused.contains(new Cell(Variant.PLAIN, shape));
        boolean risky = refused.contains(new Cell(Variant.RISKY, shape));
        if (risky == (plain || isNeverRisky)) {
            return plain ? "`" + shape + "`" : null;
        }
        return "`" + shape + "` " + (risky ? "with" : "without") + " `@Risky`";
    }

    private static String listed(Function<Shape, String> description) {
        return Shape.all().stream().map(description).filter(Objects::nonNull).collect(Collectors.joining(", "));
    }
}
