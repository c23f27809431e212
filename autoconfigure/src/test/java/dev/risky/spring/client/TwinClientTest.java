package dev.risky.spring.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Catches;
import dev.risky.annotation.Problem;
import dev.risky.spring.App;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.ResponseEntity;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.HttpComponentsClientHttpRequestFactory;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.util.FileCopyUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestClientException;
import org.springframework.web.client.RestClientResponseException;
import org.springframework.web.service.annotation.GetExchange;

/** A client's Result beside the plain call of the same route. */
class TwinClientTest {

    record Item(String itemName) {}

    sealed interface Trouble {
        @Problem(status = 409)
        record OutOfStock(String itemName, int leftOver) implements Trouble {}

        @Problem(status = 503)
        @Catches
        record Down(RestClientException cause) implements Trouble {}
    }

    @RestController
    static class Partner {
        final Semaphore stalled = new Semaphore(0);

        @GetMapping("/item")
        ResponseEntity<Item> item() {
            return ResponseEntity.ok().header("X-Shelf", "3").body(new Item("pen"));
        }

        @GetMapping("/gone")
        Result<Item, Trouble> gone() {
            return Result.err(new Trouble.OutOfStock("pen", 2));
        }

        @GetMapping("/snake")
        ResponseEntity<?> snake() {
            return ResponseEntity.status(409).body(Map.of("code", "out-of-stock", "item_name", "pen", "left_over", 2));
        }

        @GetMapping("/refused/{body}")
        ResponseEntity<?> refused(@PathVariable String body) {
            return ResponseEntity.badRequest()
                    .body(Map.of("text", "no", "array", List.of(1, 2), "object", new Item("pen"))
                            .get(body));
        }

        @GetMapping("/half/{then}")
        void half(@PathVariable String then, HttpServletResponse response) throws IOException, InterruptedException {
            response.setContentType("application/json");
            response.getOutputStream().print("{\"itemName\":");
            response.flushBuffer();
            if (then.equals("stall")) {
                stalled.acquire();
            }
            throw new IllegalStateException("Cut");
        }
    }

    interface Shelf {
        @GetExchange("/{route}")
        Result<Item, Trouble> item(@PathVariable String route);

        @GetExchange("/{route}/{detail}")
        Result<List<Item>, Failure> items(@PathVariable String route, @PathVariable String detail);

        @GetExchange("/half/{then}")
        Result<Item, Failure> half(@PathVariable String then);

        @GetExchange("/item")
        Result<HttpHeaders, Failure> headers();

        @GetExchange("/item")
        Result<InputStream, Failure> stream();

        @GetExchange("/item")
        InputStream plainStream();

        @GetExchange("/item")
        Result<Resource, Failure> resource();

        @GetExchange("/item")
        Result<ResponseEntity<Void>, Failure> bodiless();
    }

    private static final Result<Item, Trouble> GONE = Result.err(new Trouble.OutOfStock("pen", 2));

    private static App app;
    private static RiskyClients clients;

    @BeforeAll
    static void start() {
        app = App.serve(Partner.class);
        clients = app.bean(RiskyClients.class);
    }

    @AfterAll
    static void stop() {
        app.bean(Partner.class).stalled.release(100);
        app.close();
    }

    private static RestClient.Builder rest() {
        return RestClient.builder()
                .requestFactory(new JdkClientHttpRequestFactory())
                .baseUrl("http://127.0.0.1:" + app.port());
    }

    @Test
    void anAnswerToAnInterceptorsOwnRequestIsAFault() {
        RestClient rest = rest().requestInterceptor((request, body, next) -> {
                    rest().build().get().uri("/gone").retrieve().toBodilessEntity();
                    return next.execute(request, body);
                })
                .build();
        Shelf shelf = clients.create(Shelf.class, rest);

        assertThat(shelf.item("item").unwrapErr()).isInstanceOf(Trouble.Down.class);
        assertThat(List.of(
                        shelf.headers().unwrapErr(),
                        clients.retrieve(rest.get().uri("/item"), Item.class, Failure.class)
                                .unwrapErr()))
                .extracting(Failure::code)
                .containsOnly("unexpected");
    }

    @Test
    void anInterceptorMayCallAnotherClientAndTryAgain() {
        Shelf tokens = clients.create(Shelf.class, rest().build());
        RestClient rest = rest().requestInterceptor((request, body, next) -> {
                    assertThat(tokens.item("gone")).isEqualTo(GONE);
                    next.execute(request, body).close();
                    return next.execute(request, body);
                })
                .build();

        assertThat(clients.create(Shelf.class, rest).item("item")).isEqualTo(Result.ok(new Item("pen")));
    }

    @Test
    @SuppressWarnings({"deprecation", "removal"}) // The one way that both Boot lines have.
    void anErrIsReadWithTheClientsConverters() {
        ObjectMapper snake = new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);
        RestClient rest = rest().messageConverters(converters -> {
                    converters.clear();
                    converters.add(
                            new org.springframework.http.converter.json.MappingJackson2HttpMessageConverter(snake));
                })
                .build();

        assertThat(clients.create(Shelf.class, rest).item("snake")).isEqualTo(GONE);
        assertThat(clients.retrieve(rest.get().uri("/snake"), Item.class, Trouble.class))
                .isEqualTo(GONE);
    }

    @Test
    void aStatusHandlerThatDoesNotThrowChangesNothing() {
        List<String> read = new ArrayList<>();
        Shelf shelf = clients.create(
                Shelf.class,
                rest().defaultStatusHandler(
                                HttpStatusCode::isError,
                                (request, response) ->
                                        read.add(new String(response.getBody().readAllBytes(), UTF_8)))
                        .build());

        assertThat(shelf.item("gone")).isEqualTo(GONE);
        assertThat(Stream.of("text", "object", "none")
                        .map(body -> shelf.items("refused", body).unwrapErr().status()))
                .containsOnly(400);
        assertThat(read).contains("no");
    }

    @ParameterizedTest
    @CsvSource({"none, java.lang.String", "text, java.lang.String", "array, java.util.List", "object, java.util.Map"})
    void theCausesBodyIsReadAsSpringsIs(String body, Class<?> type) {
        RestClient rest = rest().build();
        RestClientResponseException springs = (RestClientResponseException) catchThrowable(
                () -> rest.get().uri("/refused/" + body).retrieve().toBodilessEntity());

        assertThat(Stream.of(
                        clients.create(Shelf.class, rest).items("refused", body),
                        clients.retrieve(rest.get().uri("/refused/" + body), Item.class, Failure.class)))
                .allSatisfy(result -> assertThat((Object) ((RestClientResponseException)
                                        result.unwrapErr().cause().orElseThrow())
                                .getResponseBodyAs(type))
                        .isEqualTo(springs.getResponseBodyAs(type)));
    }

    @Test
    void eachReturnTypeOfAPlainMethodWorksInAResult() throws IOException {
        RestClient rest = rest().build();
        Shelf shelf = clients.create(Shelf.class, rest);
        String plain = rest.get().uri("/item").retrieve().body(String.class);

        assertThat(shelf.headers().unwrap().getFirst("X-Shelf")).isEqualTo("3");
        assertThat(shelf.bodiless().unwrap().getStatusCode()).isEqualTo(HttpStatus.OK);
        assertThat(shelf.resource().unwrap().getContentAsString(UTF_8)).isEqualTo(plain);
        // Spring 7 reads a stream, and Spring 6 does not.
        assertThat(List.of(
                        read(() -> shelf.stream().unwrap()),
                        read(() -> clients.retrieve(rest.get().uri("/item"), InputStream.class, Failure.class)
                                .unwrap())))
                .containsOnly(read(shelf::plainStream));
    }

    private static String read(Supplier<InputStream> call) {
        return Result.attempt(() -> FileCopyUtils.copyToString(new InputStreamReader(call.get(), UTF_8)))
                .unwrapOr("nothing");
    }

    static Stream<ClientHttpRequestFactory> factories() {
        return factories(Duration.ofSeconds(1));
    }

    private static Stream<ClientHttpRequestFactory> factories(Duration timeout) {
        JdkClientHttpRequestFactory jdk = new JdkClientHttpRequestFactory();
        SimpleClientHttpRequestFactory simple = new SimpleClientHttpRequestFactory();
        HttpComponentsClientHttpRequestFactory apache = new HttpComponentsClientHttpRequestFactory();
        jdk.setReadTimeout(timeout);
        simple.setReadTimeout(timeout);
        apache.setReadTimeout(timeout);
        return Stream.of(jdk, simple, apache);
    }

    @ParameterizedTest
    @MethodSource("factories")
    void aTimeOutWithinTheBodyIsATimeOutWhereTheClientSaysSo(ClientHttpRequestFactory factory) {
        // With the JDK's client, Spring only closes the stream.
        String code = factory instanceof JdkClientHttpRequestFactory ? "unexpected" : "timeout";
        RestClient rest = rest().requestFactory(factory).build();

        assertThat(clients.create(Shelf.class, rest).half("stall").unwrapErr().code())
                .isEqualTo(code);
        assertThat(clients.retrieve(rest.get().uri("/half/stall"), Item.class, Failure.class)
                        .unwrapErr()
                        .code())
                .isEqualTo(code);
    }

    @Test
    void aBodyThatIsCutIsNoTimeOut() {
        assertThat(factories(Duration.ofMinutes(2)))
                .allSatisfy(factory -> assertThat(clients.create(
                                        Shelf.class,
                                        rest().requestFactory(factory).build())
                                .half("cut")
                                .unwrapErr()
                                .code())
                        .isIn("unexpected", "unavailable"));
    }
}
