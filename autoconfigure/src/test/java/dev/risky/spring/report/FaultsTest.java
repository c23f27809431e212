package dev.risky.spring.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Catches;
import dev.risky.annotation.Problem;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.Logged;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

class FaultsTest {

    @Problem(status = 503)
    enum Outage {
        @Catches(IllegalStateException.class)
        DOWN
    }

    sealed interface Stock {
        @Problem(status = 503)
        @Catches(IllegalStateException.class)
        record Offline() implements Stock {}

        @Problem(status = 404)
        @Catches(NoSuchElementException.class)
        record Unknown() implements Stock {}
    }

    @Problem(status = 502)
    record Layered(Failure inner) {}

    static class Service {
        static final Result<String, Failure> CONSTANT = Result.err(Failure.unavailable("Closed"));
        private final RuntimeException shared = new IllegalStateException("shared");

        @Risky
        public Result<String, Failure> failure(String text) {
            throw new IllegalStateException(text);
        }

        @Risky
        public Result<String, Outage> constant(String text) {
            throw new IllegalStateException(text);
        }

        @Risky
        public Result<String, Stock> bare(String text) {
            throw text.isEmpty() ? new NoSuchElementException() : new IllegalStateException(text);
        }

        @Risky
        public Result<String, Failure> early(String text) {
            return Result.ok(Result.<String>attempt(() -> {
                        throw new IOException(text);
                    })
                    .orReturn());
        }

        @Risky
        public Result<String, Failure> shared() {
            throw shared;
        }

        @Risky
        public Result<String, Failure> refusing(String secret) {
            return Result.err(Failure.conflict(secret).withCode("taken"));
        }
    }

    @RestController
    static class Routes {
        @Autowired
        Service service;

        @Risky
        @GetMapping("/failure/{way}/{text}")
        public Result<String, Failure> failure(@PathVariable String way, @PathVariable String text) {
            return pass(way, () -> service.failure(text));
        }

        @Risky
        @GetMapping("/early/{way}/{text}")
        public Result<String, Failure> early(@PathVariable String way, @PathVariable String text) {
            return pass(way, () -> service.early(text));
        }

        @Risky
        @GetMapping("/constant/{way}/{text}")
        public Result<String, Outage> constant(@PathVariable String way, @PathVariable String text) {
            return pass(way, () -> service.constant(text));
        }

        @Risky
        @GetMapping("/bare/{way}/{text}")
        public Result<String, Stock> bare(@PathVariable String way, @PathVariable String text) {
            return pass(way, () -> service.bare(text));
        }

        @GetMapping("/plain/{text}")
        String plain(@PathVariable String text) {
            return service.constant(text).unwrap();
        }

        @GetMapping("/layered/{text}")
        Result<String, Layered> layered(@PathVariable String text) {
            return service.failure(text).mapErr(Layered::new);
        }

        @GetMapping("/copied/{text}")
        Result<String, Stock> copied(@PathVariable String text) {
            return Result.err(service.bare(text).unwrapErr());
        }

        @GetMapping("/wrapped")
        String wrapped() {
            return service.failure("root")
                    .orElseThrow(failure -> new IllegalArgumentException(
                            "outer", failure.cause().orElseThrow()));
        }

        @GetMapping("/returned")
        Result<String, Failure> returned() {
            return Service.CONSTANT;
        }

        @GetMapping("/shared")
        Result<String, Failure> shared() {
            return service.shared();
        }

        private static <E> Result<String, E> pass(String way, Supplier<Result<String, E>> call) {
            return switch (way) {
                case "mapped" -> call.get().map(String::trim);
                case "early" -> Result.ok(call.get().orReturn());
                case "unwrapped" -> Result.ok(call.get().unwrap());
                case "scoped" -> Result.<String, E>scope(scope -> scope.get(call.get()));
                default -> CompletableFuture.supplyAsync(call).join();
            };
        }
    }

    private static App app;

    @RegisterExtension
    final Logged faults = new Logged("dev.risky.faults", Level.INFO);

    @BeforeAll
    static void start() {
        app = App.serve(Service.class, Routes.class);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @Test
    void aFaultThatIsDroppedIsLoggedWithItsStack() {
        assertThat(app.bean(Service.class).failure("dropped").isErr()).isTrue();

        assertThat(faults.entries()).singleElement().satisfies(entry -> {
            assertThat(entry.getFormattedMessage())
                    .startsWith("Service.failure(String) threw, and gave 500 unexpected, errorId ");
            assertThat(entry.getThrowableProxy().getMessage()).isEqualTo("dropped");
        });
    }

    @Test
    void anExceptionThatBecomesARefusalIsNotLogged() {
        assertThat(app.bean(Service.class).bare("")).isEqualTo(Result.err(new Stock.Unknown()));
        assertThat(faults.entries()).isEmpty();
    }

    static Stream<String> routes() {
        return Stream.concat(
                Stream.of("/plain/", "/layered/", "/copied/"),
                Stream.of("failure", "early", "constant", "bare")
                        .flatMap(error -> Stream.of("mapped", "early", "unwrapped", "scoped", "thread")
                                .map(way -> "/" + error + "/" + way + "/")));
    }

    @ParameterizedTest
    @MethodSource("routes")
    void eachClientGetsTheIdOfTheOneEntryWithItsOwnException(String route) {
        Map<String, Object> idByText = IntStream.range(0, 12)
                .parallel()
                .mapToObj(n -> "text" + n)
                .collect(Collectors.toMap(
                        text -> text, text -> app.get(route + text).at("errorId")));

        assertThat(faults.entries())
                .hasSize(12)
                .allSatisfy(entry -> assertThat(entry.getFormattedMessage())
                        .contains("errorId " + idByText.get(exceptionTextIn(entry)) + ":"));
        assertThat(idByText.values()).doesNotHaveDuplicates();
    }

    /** An entry has either its exception, or that exception's message and the id of the entry with the stack. */
    private static String exceptionTextIn(ILoggingEvent entry) {
        return entry.getThrowableProxy() != null
                ? entry.getThrowableProxy().getMessage()
                : entry.getFormattedMessage().replaceFirst(".*Exception: (text\\d+), stack under .*", "$1");
    }

    @Test
    void anExceptionAroundALoggedOneIsNamedUnderTheSameIdWithNoStack() {
        Object errorId = app.get("/wrapped").at("errorId");

        assertThat(faults.messages()).hasSize(2).allMatch(message -> message.contains("errorId " + errorId));
        assertThat(faults.messages().get(1)).contains("IllegalArgumentException: outer at ");
        assertThat(faults.entries().get(1).getThrowableProxy()).isNull();
    }

    @ParameterizedTest
    @ValueSource(strings = {"/returned", "/shared"})
    void oneInstanceIsANewFaultForEachRequest(String route) {
        List<Object> ids = List.of(app.get(route).at("errorId"), app.get(route).at("errorId"));

        assertThat(ids).doesNotHaveDuplicates();
        assertThat(faults.messages())
                .zipSatisfy(ids, (message, id) -> assertThat(message).contains("errorId " + id));
    }

    @Test
    void theLogKeepsNoErrorAlive() {
        List<WeakReference<Object>> remembered = Stream.of(
                        app.bean(Service.class).failure("gone"),
                        app.bean(Service.class).bare("gone"))
                .flatMap(err -> Stream.of(
                        err,
                        err.unwrapErr(),
                        err.unwrapErr() instanceof Failure failure
                                ? failure.cause().orElseThrow()
                                : err))
                .map(WeakReference<Object>::new)
                .toList();
        faults.clear();

        await().until(() -> {
            System.gc();
            return remembered.stream().allMatch(reference -> reference.refersTo(null));
        });
    }

    @Nested
    class Calls {
        @RegisterExtension
        final Logged calls = new Logged("dev.risky.calls", Level.DEBUG);

        @Test
        void anErrIsLoggedAsItLeavesEachMethod() {
            app.get("/bare/early/secret");
            assertThat(app.bean(Service.class).refusing("secret").isErr()).isTrue();

            assertThat(calls.messages())
                    .containsExactly(
                            "Service.bare(String) gave offline",
                            "Routes.bare(String, String) gave offline",
                            "Service.refusing(String) gave taken");
            assertThat(calls.entries()).extracting(ILoggingEvent::getLevel).containsOnly(Level.DEBUG);
        }
    }
}
