package dev.risky.test;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.http.RouteErrors;
import dev.risky.spring.json.ApplicationJson;
import dev.risky.spring.json.mapping.JsonMapping;
import dev.risky.spring.json.mapping.JsonType;
import dev.risky.spring.problem.ErrorVariant;
import dev.risky.test.ContractChanges.Fact;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.springframework.boot.json.JsonWriter;
import org.springframework.context.ApplicationContext;

/**
 * Locks the errors that clients can see, so that a rename in the code cannot change the API unnoticed.
 *
 * <pre>{@code
 * ErrorContract.of(context).verify(Path.of("src/test/resources/errors.json"));
 * }</pre>
 *
 * <p>The file has each route's error codes, with their statuses, headers and members. Run the test with the system property
 * {@code risky.contract.update=true} to write it.
 */
public final class ErrorContract {

    private static final String UPDATE = "risky.contract.update";

    /** Handlers that share a route may send one code in several forms, so a fact can have several values. */
    private final Map<Fact, Set<String>> facts = new HashMap<>();

    private final Map<String, String> variantsByCode = new HashMap<>();
    private final JsonMapping json;

    private ErrorContract(RouteErrors routes, JsonMapping json) {
        this.json = json;
        for (RouteErrors.Route route : routes.routes()) {
            routes.errorsOf(route.handler()).forEach(error -> add(route.name(), error));
        }
    }

    /** Describes the errors of an application on Spring MVC or WebFlux. */
    public static ErrorContract of(ApplicationContext context) {
        RouteErrors routes = context.getBeanProvider(RouteErrors.class).getIfAvailable(() -> {
            throw new IllegalArgumentException(
                    "This context has no routes that Risky serves. Use a web application's context,"
                            + " such as that of @SpringBootTest, with risky.web.enabled left on.");
        });
        return new ErrorContract(routes, context.getBean(ApplicationJson.class).mapping());
    }

    /**
     * Compares the application's errors with those in a file.
     *
     * @throws AssertionError with every difference, or if the file is missing
     */
    public void verify(Path file) {
        SortedMap<Fact, String> current = new TreeMap<>(Fact.ORDER);
        facts.forEach((fact, values) -> current.put(fact, String.join(" or ", values)));
        try {
            if (Boolean.getBoolean(UPDATE)) {
                Files.createDirectories(file.toAbsolutePath().getParent());
                Files.writeString(file, format(current));
                return;
            }
            List<String> changes = new ContractChanges(read(file), current, variantsByCode).describe();
            if (!changes.isEmpty()) {
                throw new AssertionError("The errors differ from " + file + ":\n  " + String.join("\n  ", changes)
                        + "\nIf you mean these changes, run the test with -D" + UPDATE + "=true, and commit the file.");
            }
        } catch (NoSuchFileException missing) {
            throw new AssertionError(
                    file + " does not exist. Run the test with -D" + UPDATE + "=true to write it.", missing);
        } catch (IOException unusable) {
            throw new UncheckedIOException(unusable);
        }
    }

    private void add(String route, RouteErrors.SentError error) {
        ErrorVariant variant = error.variant();
        BiConsumer<String, String> note = (subject, value) -> facts.computeIfAbsent(
                        new Fact(route, variant.code(), subject), fact -> new TreeSet<>())
                .add(value);
        variantsByCode.put(variant.code(), variant.name());
        note.accept(Fact.STATUS, String.valueOf(variant.status()));
        variant.headers().names().forEach(name -> note.accept("header " + name.toLowerCase(Locale.ROOT), "string"));
        variant.memberTypes(error.view()).forEach((name, type) -> addMember(Fact.MEMBER + name, type, note));
        if (error.withOthers()) {
            note.accept(Fact.MEMBER + "problems", "array");
        }
    }

    private static void addMember(String path, JsonType type, BiConsumer<String, String> note) {
        note.accept(path, type.name());
        type.parts()
                .forEach((name, part) -> addMember(path + (name.equals(JsonType.ITEMS) ? "" : ".") + name, part, note));
    }

    private static String format(SortedMap<Fact, String> facts) {
        JsonWriter<String> json = JsonWriter.standard();
        return facts.entrySet().stream()
                .map(fact -> "  " + json.writeToString(fact.getKey().text()).replace("\\/", "/") + ": "
                        + json.writeToString(fact.getValue()))
                .collect(Collectors.joining(",\n", "{\n", "\n}\n"));
    }

    private SortedMap<Fact, String> read(Path file) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        SortedMap<Fact, String> locked = new TreeMap<>(Fact.ORDER);
        try {
            ((Map<?, ?>) requireNonNull(json.parse(bytes)))
                    .forEach((fact, value) -> locked.put(Fact.parse((String) fact), String.valueOf(value)));
        } catch (RuntimeException malformed) {
            throw new AssertionError(
                    file + " is no error contract. Restore it, or write it again with -D" + UPDATE + "=true.",
                    malformed);
        }
        return locked;
    }
}
