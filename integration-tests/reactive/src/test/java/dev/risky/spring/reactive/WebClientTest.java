package dev.risky.spring.reactive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Catches;
import dev.risky.spring.App;
import dev.risky.spring.client.OddServer;
import dev.risky.spring.client.RiskyWebClients;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.codec.DecodingException;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.ResponseEntity;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.client.WebClientRequestException;
import org.springframework.web.reactive.function.client.WebClientResponseException;
import org.springframework.web.service.annotation.GetExchange;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@Timeout(60)
class WebClientTest {

    private static final String PROBLEM = "Content-Type: application/problem+json";
    private static final String JSON = "Content-Type: application/json";

    sealed interface StockError {
        record OutOfStock(String sku, int available) implements StockError {}

        @Catches
        record Refused(WebClientResponseException answer) implements StockError {}

        @Catches
        record NoAnswer(WebClientRequestException cause) implements StockError {}
    }

    interface Stock {
        @GetExchange("/")
        Mono<Result<Integer, StockError>> level();

        @GetExchange("/")
        Mono<Result<Integer, Failure>> general();

        @GetExchange("/")
        Mono<Result<ResponseEntity<List<Long>>, Failure>> entity();

        @GetExchange("/")
        Mono<Result<Void, Failure>> nothing();

        @GetExchange("/")
        Mono<Integer> plain();

        @GetExchange("/")
        Mono<Result<Flux<Integer>, Failure>> stream();

        @GetExchange("/")
        Mono<Result<ResponseEntity<Flux<Integer>>, Failure>> streamInEntity();
    }

    private static App app;
    private OddServer server;
    private Stock stock;

    @BeforeAll
    static void start() {
        app = App.start(App.Metered.class, "risky.client.max-error-body=2KB", "risky.client.error-body-timeout=1s");
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @BeforeEach
    void serve() throws IOException {
        server = new OddServer();
        stock = client(WebClient.builder());
    }

    @AfterEach
    void close() throws IOException {
        server.close();
    }

    private Stock client(WebClient.Builder builder) {
        RiskyWebClients clients = app.bean(RiskyWebClients.class);
        String url = server.address();
        return clients.create(Stock.class, builder.baseUrl(url).build());
    }

    private Failure failure() {
        return stock.general().block().unwrapErr();
    }

    @Test
    void aSuccessIsOkAndEachSubscriptionIsCounted() {
        double before = app.count("risky.calls", "method", "level", "outcome", "ok");
        server.answers(200, "3", JSON);
        assertThat(stock.level().repeat(1).collectList().block()).containsExactly(Result.ok(3), Result.ok(3));
        assertThat(app.count("risky.calls", "method", "level", "outcome", "ok")).isEqualTo(before + 2);

        server.answers(201, "[1]", JSON);
        assertThat(stock.entity().block().unwrap().getBody()).containsExactly(1L);
        server.answers(204, "");
        assertThat(stock.nothing().block()).isEqualTo(Result.ok());
    }

    @Test
    void aStreamIsOkBeforeItsBodyHasCome() {
        Semaphore isOk = new Semaphore(0);
        server.plays(client -> {
            OddServer.head(client, 200, JSON);
            isOk.acquire();
            client.getOutputStream().write("[1,2]".getBytes(StandardCharsets.UTF_8));
        });
        Flux<Integer> numbers = stock.stream().block().unwrap();
        isOk.release();

        assertThat(numbers.collectList().block()).containsExactly(1, 2);
    }

    @Test
    void aStreamInAnEntityKeepsTheStatusAndHeaders() {
        server.answers(206, "[1,2]", JSON, "Shelf: top");
        ResponseEntity<Flux<Integer>> entity = stock.streamInEntity().block().unwrap();

        assertThat(entity.getStatusCode().value()).isEqualTo(206);
        assertThat(entity.getHeaders().getFirst("Shelf")).isEqualTo("top");
        assertThat(entity.getBody().collectList().block()).containsExactly(1, 2);
    }

    @Test
    void theCauseOfAnErrCanDecodeItsBody() {
        server.answers(409, "{\"reason\":\"twice\"}", JSON);
        WebClientResponseException answer =
                (WebClientResponseException) failure().cause().orElseThrow();

        assertThat((Object) answer.getResponseBodyAs(Map.class)).isEqualTo(Map.of("reason", "twice"));
    }

    @Test
    void aProblemIsItsVariant() {
        server.answers(
                409,
                "{\"code\":\"out-of-stock\",\"detail\":\"None\",\"sku\":\"Größe\",\"available\":2}",
                PROBLEM,
                "Retry-After: 3");

        assertThat(stock.level().block()).isEqualTo(Result.err(new StockError.OutOfStock("Größe", 2)));
        assertThat(failure())
                .extracting(Failure::kind, Failure::code, Failure::message, Failure::retryAfter)
                .containsExactly(Failure.Kind.CONFLICT, "out-of-stock", "None", Optional.of(Duration.ofSeconds(3)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<html>",
                "",
                "null",
                "[1]",
                "7",
                "{\"code\":\"out-of-stock\",\"sku\":\"A\"}",
                "{\"code\":\"out-of-stock\",\"sk"
            })
    void noBodyHidesTheStatus(String body) {
        for (String type : List.of(PROBLEM, JSON, "Content-Type: text/html; charset=UTF-16")) {
            server.answers(409, body, type);
            assertThat(((StockError.Refused) stock.level().block().unwrapErr())
                            .answer()
                            .getStatusCode()
                            .value())
                    .isEqualTo(409);
            assertThat(failure().status()).isEqualTo(409);
        }
    }

    @Test
    void aProblemWithAByteOrderMarkIsReadAsOneWithout() {
        server.answers(
                409, Character.toString(0xFEFF) + "{\"code\":\"out-of-stock\",\"sku\":\"A\",\"available\":2}", PROBLEM);

        assertThat(stock.level().block()).isEqualTo(Result.err(new StockError.OutOfStock("A", 2)));
    }

    @ParameterizedTest
    @ValueSource(strings = {";;no type", "text/html; charset=klingon"})
    void anAnswerWhoseContentTypeSpringRefusesIsUnreadable(String type) {
        server.answers(409, "1", "Content-Type: " + type);

        assertThatThrownBy(stock.plain()::block).isInstanceOf(InvalidMediaTypeException.class);
        assertThat(failure().kind()).isEqualTo(Failure.Kind.UNEXPECTED);
        assertThat(failure().cause()).containsInstanceOf(DecodingException.class);
    }

    @Test
    void anErrorBodyThatStallsIsCutOff() throws InterruptedException {
        server.plays(client -> {
            OddServer.head(client, 500, PROBLEM, "Content-Length: 100");
            client.getInputStream().transferTo(OutputStream.nullOutputStream());
        });
        assertThat(failure().status()).isEqualTo(500);
        server.ended.acquire();
    }

    @Test
    void onlyAMethodThatReturnsAResultIsCapped() {
        server.answers(400, "x".repeat(10_000));
        assertThat(((StockError.Refused) stock.level().block().unwrapErr())
                        .answer()
                        .getResponseBodyAsByteArray())
                .hasSize(2048);
        assertThatThrownBy(stock.plain()::block)
                .isInstanceOfSatisfying(
                        WebClientResponseException.BadRequest.class,
                        thrown ->
                                assertThat(thrown.getResponseBodyAsByteArray()).hasSize(10_000));
    }

    @Test
    void aSuccessThatCannotBeReadIsAnErr() {
        for (String body : List.of("{broken", "")) {
            server.answers(200, body, JSON);
            assertThat(failure().kind()).isEqualTo(Failure.Kind.UNEXPECTED);
        }
        server.answers(200, "<html>", "Content-Type: text/html");
        assertThat(failure().kind()).isEqualTo(Failure.Kind.UNEXPECTED);
    }

    @Test
    void aRedirectIsABadGateway() {
        server.answers(302, "", "Location: /login");
        assertThat(failure().code()).isEqualTo("bad-gateway");
    }

    @Test
    void aStatusHandlerOfTheApplicationsRunsFirst() {
        server.answers(409, "{\"code\":\"out-of-stock\",\"sku\":\"A\",\"available\":2}", PROBLEM);
        Stock handled = client(WebClient.builder()
                .defaultStatusHandler(
                        HttpStatusCode::isError,
                        response -> response.bodyToMono(String.class).map(ArithmeticException::new)));

        assertThatThrownBy(handled.level()::block)
                .isInstanceOf(ArithmeticException.class)
                .hasMessageContaining("out-of-stock");
    }

    @Test
    void aSilentServerIsATimeOut() {
        server.plays(client -> client.getInputStream().transferTo(OutputStream.nullOutputStream()));
        Stock impatient = client(WebClient.builder()
                .clientConnector(new ReactorClientHttpConnector(
                        reactor.netty.http.client.HttpClient.create().responseTimeout(Duration.ofMillis(200)))));
        assertThat(impatient.general().block().unwrapErr().kind()).isEqualTo(Failure.Kind.TIMEOUT);
    }

    @Test
    void aClosedPortIsUnavailable() throws IOException {
        server.close();
        assertThat(stock.level().block().unwrapErr()).isInstanceOf(StockError.NoAnswer.class);
        assertThat(failure().kind()).isEqualTo(Failure.Kind.UNAVAILABLE);
    }
}
