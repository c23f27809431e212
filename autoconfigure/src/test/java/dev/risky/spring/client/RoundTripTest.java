package dev.risky.spring.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.Call;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Tap;
import dev.risky.Violation;
import dev.risky.annotation.ErrorPath;
import dev.risky.annotation.Problem;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.ShopError;
import dev.risky.spring.json.Mapper;
import dev.risky.spring.validation.ViolationPaths;
import io.micrometer.core.instrument.MeterRegistry;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.annotation.Bean;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.HttpClientErrorException;
import org.springframework.web.client.HttpServerErrorException;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestClientException;
import org.springframework.web.client.support.RestClientAdapter;
import org.springframework.web.service.annotation.GetExchange;
import org.springframework.web.service.invoker.HttpServiceProxyFactory;

/** A Risky server and a Risky client. */
class RoundTripTest {
    record Line(String sku, BigDecimal price) {}

    @Problem(status = 422)
    sealed interface Trouble {
        record Rich(String text, long count, BigDecimal amount, Instant at, List<Line> lines, ShopError reason)
                implements Trouble {}

        @Problem(status = 503)
        record Down(int tries, RestClientException cause) implements Trouble {}

        enum Simple implements Trouble {
            ONE,
            OTHER
        }
    }

    interface Reader<T> {
        @GetExchange("/next")
        Result<List<T>, Trouble> list();
    }

    interface Warehouse extends Reader<Line> {
        @GetExchange("/next")
        Result<ResponseEntity<List<Line>>, Trouble> entity();

        @GetExchange("/next")
        Result<Void, Failure> touch();

        @GetExchange("/next")
        Result<Optional<Line>, Failure> maybe();

        @Risky
        @Cacheable("lines")
        @ErrorPath(Seen.class)
        @GetExchange("/next")
        Result<Line, Failure> cached();
    }

    static class Seen implements Tap<Failure> {
        final List<String> codes = new CopyOnWriteArrayList<>();

        @Override
        public void accept(Failure failure, Call call) {
            codes.add(failure.code());
        }
    }

    private static volatile Result<?, ?> next;
    private static App server;
    private static App app;
    private static Warehouse warehouse;

    @RestController
    static class Remote {
        @GetMapping("/next")
        ResponseEntity<?> next() {
            return ResponseEntity.ok(next);
        }
    }

    @EnableCaching
    static class Clients {
        @Bean
        Warehouse warehouse(RiskyClients clients, RestClient.Builder builder, @Value("${warehouse.url}") String url) {
            return clients.create(Warehouse.class, builder.baseUrl(url).build());
        }
    }

    @RestController
    static class Relay {
        @GetMapping("/relay")
        Result<Void, Failure> relay() {
            return warehouse.touch();
        }

        @GetMapping("/unwrap")
        void unwrap() {
            warehouse.touch().unwrap();
        }

        @GetMapping("/decorated")
        Result<Void, Failure> decorated() {
            return warehouse
                    .touch()
                    .mapErr(failure -> failure.at("sku").withNote("a note").withCause(new IllegalStateException()));
        }

        @GetMapping("/pass-on")
        Result<Void, Failure> passOn() {
            return warehouse.touch().mapErr(Failure::passOn);
        }

        @GetMapping("/same-code")
        Result<Void, Failure> sameCode() {
            return warehouse.touch().mapErr(failure -> failure.withCode(failure.code()));
        }

        @GetMapping("/adopt")
        Result<Void, Failure> adopt() {
            return warehouse.touch().mapErr(failure -> failure.withCode("no-such-item"));
        }
    }

    @BeforeAll
    static void start() {
        server = App.serve(Remote.class);
        app = App.serve(
                Clients.class,
                Relay.class,
                Seen.class,
                "test.with=actuator",
                "spring.http.client.factory=jdk",
                "spring.http.clients.imperative.factory=jdk",
                "warehouse.url=http://127.0.0.1:" + server.port());
        warehouse = app.bean(Warehouse.class);
    }

    @AfterAll
    static void stop() {
        app.close();
        server.close();
    }

    private static String text(Random random) {
        int[] alphabet = "aZ0 \"\\/{}<>%~.[]#?\n\tß€😀".codePoints().toArray();
        return random.ints(random.nextInt(12), 0, alphabet.length)
                .mapToObj(i -> Character.toString(alphabet[i]))
                .collect(Collectors.joining());
    }

    @Test
    void anyTypedErrorArrivesAsItLeft() {
        Random random = new Random(71);
        for (int i = 0; i < 200; i++) {
            BigDecimal amount = new BigDecimal(new BigInteger(100, random), random.nextInt(40));
            next = Result.err(
                    i % 10 == 0
                            ? Trouble.Simple.values()[random.nextInt(2)]
                            : new Trouble.Rich(
                                    random.nextInt(9) == 0 ? null : text(random),
                                    random.nextLong(),
                                    amount,
                                    Instant.ofEpochSecond(random.nextInt(), random.nextInt(1_000_000_000)),
                                    Collections.nCopies(random.nextInt(3), new Line(text(random), amount.negate())),
                                    random.nextBoolean()
                                            ? new ShopError.OutOfStock(text(random), random.nextInt())
                                            : ShopError.Refusal.BAD_NUMBER));
            assertThat(warehouse.list()).isEqualTo(next);
        }
    }

    @Test
    void anyRefusalArrivesAsTheSameFailure() {
        Random random = new Random(72);
        for (int status = 400; status < 500; status++) {
            String path = "items[" + random.nextInt(99) + "].tags" + ViolationPaths.element("." + text(random));
            next = Result.err(Failure.ofStatus(status, text(random))
                    .withCode("code-" + random.nextInt(9))
                    .withViolations(
                            List.of(new Violation("", "Whole", text(random)), new Violation(path, "Min", text(random))))
                    .withRetryAfter(Duration.ofSeconds(random.nextInt(999))));
            assertThat(warehouse.touch()).isEqualTo(next);
        }
    }

    @Test
    void aVariantThatHoldsAnExceptionGetsTheAnswer() {
        next = Result.err(new Trouble.Down(3, new RestClientException("secret")));
        Trouble.Down down = (Trouble.Down) warehouse.list().unwrapErr();
        assertThat(down.tries()).isEqualTo(3);
        assertThat(down.cause()).isInstanceOf(HttpServerErrorException.ServiceUnavailable.class);
    }

    @Test
    void valuesKeepTheirGenericTypes() {
        List<Line> lines = List.of(new Line("A-17", BigDecimal.TEN));
        next = Result.ok(lines);
        assertThat(warehouse.list()).isEqualTo(next);
        assertThat(warehouse.entity().unwrap().getBody()).isEqualTo(lines);
        assertThat(warehouse.touch()).isEqualTo(Result.ok());
        next = Result.ok();
        assertThat(warehouse.touch()).isEqualTo(Result.ok());
        assertThat(warehouse.maybe()).isEqualTo(Result.ok(Optional.empty()));
    }

    @Test
    void oneCallServesAPlainRequest() {
        RiskyClients clients = app.bean(RiskyClients.class);
        RestClient rest = RestClient.create("http://127.0.0.1:" + server.port());
        next = Result.err(Trouble.Simple.OTHER);

        Result<Line, Trouble> line = clients.retrieve(rest.get().uri("/next"), Line.class, Trouble.class);

        assertThat(line).isEqualTo(next);
        next = Result.ok(List.of(new Line("B-02", BigDecimal.ONE)));
        assertThat(clients.retrieve(
                        rest.get().uri("/next"), new ParameterizedTypeReference<List<Line>>() {}, Failure.class))
                .isEqualTo(next);
        assertThat(app.count("risky.calls", "class", "RiskyClients", "error", "other"))
                .isEqualTo(1);
        next = Result.err(Failure.conflict("Fits no variant"));
        assertThatThrownBy(() -> clients.retrieve(rest.get().uri("/next"), Line.class, Trouble.class))
                .isInstanceOf(HttpClientErrorException.Conflict.class);
    }

    @Test
    void aCallIsCountedTappedAndObservedOnceAndItsErrIsNotCached() {
        next = Result.err(Failure.ofStatus(418, "No").withCode("teapot"));
        assertThat(warehouse.cached()).isEqualTo(next);
        next = Result.ok(new Line("A", BigDecimal.ONE));
        assertThat(warehouse.cached()).isEqualTo(next).isSameAs(warehouse.cached());

        assertThat(app.bean(Seen.class).codes).containsExactly("teapot");
        assertThat(app.count("risky.calls", "class", "Warehouse", "method", "cached"))
                .isEqualTo(2);
        assertThat(app.bean(MeterRegistry.class)
                        .find("http.client.requests")
                        .tag("status", "418")
                        .timers())
                .isNotEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "400,502,bad-gateway",
        "402,502,bad-gateway",
        "409,502,bad-gateway",
        "429,502,bad-gateway",
        "401,502,bad-gateway",
        "403,502,bad-gateway",
        "404,502,bad-gateway",
        "500,502,bad-gateway",
        "503,503,unavailable",
        "504,504,timeout"
    })
    void anotherServicesFailureIsNotPassedOn(int theirs, int ours, String code) {
        next = Result.err(Failure.ofStatus(theirs, "secret")
                .withCode("secret-code")
                .withViolations(List.of(new Violation("secret", "A", "secret"))));
        assertThat(warehouse.touch().unwrapErr())
                .extracting(Failure::status, Failure::code)
                .containsExactly(theirs, "secret-code");
        assertThat(app.get("/relay").isProblem(ours, code).header("WWW-Authenticate"))
                .isEmpty();
        app.get("/unwrap").isProblem(ours, code);
        app.get("/decorated").isProblem(ours, code);
        app.get("/unwrap", "Accept", "text/html").isProblem(ours, code);
    }

    @Test
    void aRemoteFailureThatTheApplicationAdoptsIsPassedOn() {
        next = Result.err(Failure.conflict("Taken").withCode("taken"));
        assertThat(app.get("/pass-on").isProblem(409, "taken").at("$.detail")).isEqualTo("Taken");
        app.get("/same-code").isProblem(409, "taken");
        next = Result.err(Failure.notFound("Gone"));
        app.get("/adopt").isProblem(404, "no-such-item");
        next = Result.err(Failure.unavailable("secret"));
        app.get("/adopt").isProblem(503, "no-such-item");
    }

    @Test
    void aRemoteFailureIsStillRemoteAfterItWasStoredAsJson() {
        next = Result.err(Failure.conflict("Taken"));
        Mapper mapper = Mapper.of(app.context);

        Failure read = (Failure) mapper.read(mapper.write(warehouse.touch().unwrapErr()), Failure.class);

        assertThat(read).isEqualTo(next.unwrapErr()).matches(Failure::isRemote);
    }

    static class BuiltWithoutRisky {
        @Bean
        Warehouse warehouse() {
            return HttpServiceProxyFactory.builderFor(RestClientAdapter.create(RestClient.create()))
                    .build()
                    .createClient(Warehouse.class);
        }
    }

    interface Later {
        @GetExchange
        CompletableFuture<Result<Line, Failure>> line();
    }

    interface InsideOut {
        @GetExchange
        ResponseEntity<Result<Line, Failure>> line();
    }

    @Test
    void aClientBuiltWithoutRiskyFailsStartUp() {
        assertThat(App.refusal(() -> App.start(BuiltWithoutRisky.class, Seen.class)))
                .contains("RiskyClients.create(Warehouse.class");
    }

    @Test
    void aFutureOnARestClientIsRefused() {
        assertThatThrownBy(() -> app.bean(RiskyClients.class).create(Later.class, RestClient.create()))
                .hasMessageContaining("Later.line() returns a future");
    }

    @Test
    void aResultInsideAResponseEntityIsRefused() {
        assertThatThrownBy(() -> app.bean(RiskyClients.class).create(InsideOut.class, RestClient.create()))
                .hasMessageContainingAll("InsideOut.line()", "Result<ResponseEntity<T>, E>");
    }
}
