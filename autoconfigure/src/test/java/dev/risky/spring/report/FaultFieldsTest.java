package dev.risky.spring.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.OutputStreamAppender;
import com.jayway.jsonpath.JsonPath;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Catches;
import dev.risky.annotation.Problem;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.client.RiskyClients;
import jakarta.servlet.http.HttpServletRequest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.logging.logback.StructuredLogEncoder;
import org.springframework.core.env.Environment;
import org.springframework.http.ResponseEntity;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.service.annotation.GetExchange;

/** Reads the fault log as a log store does: in each of Boot's structured formats. */
class FaultFieldsTest {

    @Problem(status = 503)
    enum Outage {
        @Catches(IllegalStateException.class)
        DOWN
    }

    static class Storage {
        private final RuntimeException shared = new IllegalStateException("shared");

        @Risky
        public Result<String, Outage> throwing(String text) {
            throw new IllegalStateException(text);
        }

        @Risky
        public Result<String, Outage> returning() {
            return Result.err(Outage.DOWN);
        }

        @Risky
        public Result<String, Failure> timingOut() {
            throw new IllegalArgumentException(shared);
        }

        @Risky
        public Result<String, Failure> unreachable() {
            return Result.ok(new JdbcTemplate(new DriverManagerDataSource("jdbc:h2:tcp://127.0.0.1:1/none"))
                    .queryForObject("select 1", String.class));
        }
    }

    public interface Peer {
        @GetExchange("/peer")
        Result<String, Outage> ask();
    }

    @RestController
    static class Routes {
        @Autowired
        Storage storage;

        @Autowired
        RiskyClients clients;

        @SuppressWarnings("try") // The entry only has to be in the MDC meanwhile.
        @GetMapping("/thrown/{text}")
        Result<String, Outage> thrown(@PathVariable String text) {
            try (MDC.MDCCloseable namesake = MDC.putCloseable("origin", "the application's")) {
                return storage.throwing(text);
            }
        }

        @Risky
        @GetMapping("/returned")
        public Result<String, Outage> returned() {
            return Result.ok(storage.returning().orReturn());
        }

        @GetMapping("/listed")
        List<Result<String, ?>> listed() {
            return List.of(
                    Result.ok("one"),
                    Result.err(Failure.unexpected(new IOException("The disk is full"))),
                    storage.throwing("once"));
        }

        @GetMapping("/peer")
        ResponseEntity<Map<String, String>> peer() {
            return ResponseEntity.status(503).body(Map.of("code", "down", "errorId", "theirs-42"));
        }

        @GetMapping("/asking")
        Result<String, Outage> asking(HttpServletRequest request) {
            return clients.create(Peer.class, RestClient.create("http://127.0.0.1:" + request.getLocalPort()))
                    .ask();
        }
    }

    private static App app;

    @BeforeAll
    static void start() {
        app = App.serve(Storage.class, Routes.class);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    /** Formats each entry of the fault log while the calls run. */
    private static List<String> logOf(String format, Runnable calls) {
        Logger logger = (Logger) LoggerFactory.getLogger("dev.risky.faults");
        logger.getLoggerContext().putObject(Environment.class.getName(), app.context.getEnvironment());
        StructuredLogEncoder encoder = new StructuredLogEncoder();
        encoder.setContext(logger.getLoggerContext());
        encoder.setFormat(format);
        encoder.start();
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        OutputStreamAppender<ILoggingEvent> appender = new OutputStreamAppender<>();
        appender.setContext(logger.getLoggerContext());
        appender.setEncoder(encoder);
        appender.setOutputStream(log);
        appender.start();
        logger.addAppender(appender);
        try {
            calls.run();
        } finally {
            logger.detachAppender(appender);
        }
        return log.toString(UTF_8).lines().toList();
    }

    private static Map<String, Object> fieldsOf(String line) {
        return JsonPath.read(line, "$");
    }

    @ParameterizedTest
    @CsvSource({"ecs,''", "logstash,''", "gelf,_"})
    void eachFormatHasTheFields(String format, String prefix) {
        List<Object> ids = new ArrayList<>();

        List<String> log = logOf(format, () -> ids.add(app.get("/thrown/x").at("errorId")));

        assertThat(log).hasSize(1);
        assertThat(fieldsOf(log.get(0)))
                .containsEntry(prefix + "errorId", ids.get(0))
                .containsEntry(prefix + "errorCode", "down")
                .containsEntry(prefix + "status", 503)
                .containsEntry(prefix + "origin", "Storage.throwing")
                .containsEntry(prefix + "route", "/thrown/{text}");
    }

    @Test
    void aReturnedFaultHasTheFirstMethodThatGaveItAsItsOrigin() {
        List<String> log = logOf("ecs", () -> app.get("/returned"));

        assertThat(log)
                .singleElement()
                .asString()
                .contains("\"origin\":\"Storage.returning\"", "from Storage.returning");
    }

    @Test
    void aStormHasFewStacksAndUnderOneKilobyteForEachFault() {
        List<String> log =
                logOf("ecs", () -> IntStream.range(0, 200).forEach(n -> app.get("/thrown/" + "x".repeat(500) + n)));

        Map<Boolean, List<String>> byStack =
                log.stream().collect(Collectors.partitioningBy(line -> line.contains("stack_trace")));
        assertThat(log.stream().map(line -> fieldsOf(line).get("errorId")))
                .hasSize(200)
                .doesNotHaveDuplicates();
        // The JDK changes the frames of a reflective call once it is hot, and the minute may end during the test.
        assertThat(byStack.get(true)).hasSizeLessThan(10);
        assertThat(byStack.get(false))
                .allMatch(line -> line.length() < 1000 && fieldsOf(line).containsKey("stackErrorId"));
    }

    @Test
    void aSharedExceptionIsLoggedForEachCallThatItFails() {
        List<String> log = logOf(
                "ecs",
                () -> assertThat(Stream.generate(app.bean(Storage.class)::timingOut)
                                .limit(5))
                        .allMatch(Result::isErr));

        assertThat(log.stream().map(line -> fieldsOf(line).get("errorId")))
                .hasSize(5)
                .doesNotHaveDuplicates();
    }

    @Test
    void eachFaultInAListIsLoggedOnceUnderTheIdThatTheBodyHas() {
        List<Object> ids = new ArrayList<>();

        List<String> log =
                logOf("ecs", () -> ids.addAll((List<?>) app.get("/listed").at("$[*].err.errorId")));

        assertThat(log.stream().map(line -> fieldsOf(line).get("errorId")))
                .hasSize(2)
                .containsExactlyInAnyOrderElementsOf(ids);
        assertThat(log.get(1)).contains("The disk is full", "\"route\":\"/listed\"");
    }

    @Test
    void aDecodedVariantKeepsTheOtherServicesId() {
        List<String> log = logOf("ecs", () -> app.get("/asking").isProblem(503, "down"));

        assertThat(log)
                .singleElement()
                .asString()
                .contains("\"remoteErrorId\":\"theirs-42\"", "\"origin\":\"Peer.ask\"");
    }

    @Test
    void aDatabaseThatGivesNoConnectionIsUnavailable() {
        assertThat(app.bean(Storage.class).unreachable().unwrapErr().kind()).isEqualTo(Failure.Kind.UNAVAILABLE);
    }

    @Test
    void aStackIsLoggedAgainAfterAMinuteOrWhenItDiffers() {
        AtomicLong nanos = new AtomicLong();
        LoggedStacks stacks = new LoggedStacks(nanos::get);
        Throwable one = new IOException("one");
        Throwable other = new IOException("other");
        BiFunction<String, Throwable, String> log = (id, thrown) ->
                String.valueOf(stacks.earlierEntry(new Fault(id, "A.b", "down", 503, "IOException", null), thrown));

        assertThat(List.of(log.apply("1", one), log.apply("2", other), log.apply("3", one), log.apply("4", other)))
                .containsExactly("null", "null", "1", "2");
        nanos.set(TimeUnit.SECONDS.toNanos(60));
        assertThat(List.of(log.apply("5", one), log.apply("6", one))).containsExactly("null", "5");
    }
}
