package dev.risky.spring.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Violation;
import dev.risky.annotation.Catches;
import dev.risky.spring.App;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.http.client.HttpComponentsClientHttpRequestFactory;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.web.client.HttpClientErrorException;
import org.springframework.web.client.ResourceAccessException;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestClientException;
import org.springframework.web.client.RestClientResponseException;
import org.springframework.web.service.annotation.GetExchange;

@Timeout(60)
class OddAnswersTest {
    private static final String PROBLEM = "Content-Type: application/problem+json";

    sealed interface StockError {
        record OutOfStock(String sku, int available) implements StockError {}

        @Catches
        record Refused(RestClientResponseException answer) implements StockError {}

        @Catches
        record NoAnswer(ResourceAccessException cause) implements StockError {}

        @Catches
        record Unreadable(RestClientException cause) implements StockError {}
    }

    interface Stock {
        @GetExchange("/")
        Result<Integer, StockError> typed();

        @GetExchange("/")
        Result<Integer, Failure> general();

        @GetExchange("/")
        Integer plain();
    }

    private static App app;

    private OddServer server;
    private Stock stock;

    @BeforeAll
    static void start() {
        app = App.start("risky.client.max-error-body=2KB", "risky.client.error-body-timeout=1s");
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @BeforeEach
    void serve() throws IOException {
        server = new OddServer();
        stock = client(new JdkClientHttpRequestFactory());
    }

    @AfterEach
    void close() throws IOException {
        server.close();
    }

    private Stock client(ClientHttpRequestFactory factory) {
        return client(RestClient.builder().requestFactory(factory));
    }

    private Stock client(RestClient.Builder builder) {
        return app.bean(RiskyClients.class)
                .create(Stock.class, builder.baseUrl(server.address()).build());
    }

    private void assertStatusIsKept(int status) {
        assertThat(((StockError.Refused) stock.typed().unwrapErr())
                        .answer()
                        .getStatusCode()
                        .value())
                .isEqualTo(status);
        assertThat(stock.general().unwrapErr().status()).isEqualTo(status);
        assertThat(app.bean(RiskyClients.class)
                        .retrieve(
                                RestClient.builder()
                                        .requestFactory(new JdkClientHttpRequestFactory())
                                        .build()
                                        .get()
                                        .uri(server.address()),
                                Integer.class,
                                Failure.class)
                        .unwrapErr()
                        .status())
                .isEqualTo(status);
    }

    static Stream<String> oddBodies() {
        return Stream.of(
                "<html><h1>Bad gateway</h1></html>",
                "",
                "null",
                "[1]",
                "{\"error\":\"no\"}",
                "{\"code\":7,\"detail\":[],\"errors\":[1,null,{\"pointer\":\"#/%zz\",\"code\":{}}]}",
                "{\"code\":\"java.io.File\",\"status\":200,\"errors\":\"many\"}",
                "{\"code\":\"out-of-stock\",\"sku\":{},\"available\":\"many\"}",
                "{\"code\":\"out-of-stock\",\"sku\":\"A\"}",
                "{\"code\":\"out-of-stock\",\"sk",
                "{\"a\":" + "[".repeat(2000));
    }

    @ParameterizedTest
    @MethodSource("oddBodies")
    void noBodyHidesTheStatus(String body) {
        for (String type : List.of(PROBLEM, "Content-Type: text/html; charset=UTF-16")) {
            server.answers(409, body, type);
            assertStatusIsKept(409);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"ISO-8859-1", "UTF-16", "UTF-8"})
    void aProblemIsReadInItsCharsetWhateverElseItHolds(String charset) {
        String body = "{\"code\":\"out-of-stock\",\"status\":500,\"sku\":\"Größe\",\"available\":2,\"new\":[1]}";
        server.answers(409, body.getBytes(Charset.forName(charset)), PROBLEM + ";charset=" + charset);
        assertThat(stock.typed()).isEqualTo(Result.err(new StockError.OutOfStock("Größe", 2)));
        assertThat(stock.general().unwrapErr().kind()).isEqualTo(Failure.Kind.CONFLICT);
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, ''",
        "UTF-8, ;charset=UTF-8",
        "UTF-16LE, ''",
        "UTF-16LE, ;charset=UTF-16LE",
        "UTF-16BE, ;charset=UTF-16"
    })
    void aProblemWithAByteOrderMarkIsReadAsOneWithout(Charset savedIn, String parameter) {
        String body = Character.toString(0xFEFF) + "{\"code\":\"out-of-stock\",\"sku\":\"Größe\",\"available\":2}";
        server.answers(409, body.getBytes(savedIn), PROBLEM + parameter);

        assertThat(stock.typed()).isEqualTo(Result.err(new StockError.OutOfStock("Größe", 2)));
    }

    @ParameterizedTest
    @CsvSource({"200, ;;no type", "409, ;;no type", "409, text/html; charset=klingon"})
    void anAnswerWhoseContentTypeSpringRefusesIsUnreadable(int status, String type) {
        server.answers(status, "1", "Content-Type: " + type);

        assertThatThrownBy(stock::plain).isInstanceOf(InvalidMediaTypeException.class);
        assertThat(stock.typed().unwrapErr()).isInstanceOf(StockError.Unreadable.class);
        assertThat(stock.general().unwrapErr().kind()).isEqualTo(Failure.Kind.UNEXPECTED);
    }

    @Test
    void aViolationWhosePointerCannotBeDecodedHasNoPath() {
        server.answers(400, "{\"errors\":[{\"pointer\":\"#/%zz\"},{\"pointer\":\"#/gr%C3%B6sse/0/a~1b\"}]}", PROBLEM);

        assertThat(stock.general().unwrapErr().violations())
                .extracting(Violation::path)
                .containsExactly("", "grösse[0][a/b]");
    }

    static Stream<ClientHttpRequestFactory> factories() {
        return Stream.of(
                new JdkClientHttpRequestFactory(),
                new SimpleClientHttpRequestFactory(),
                new HttpComponentsClientHttpRequestFactory());
    }

    @ParameterizedTest
    @MethodSource("factories")
    void aBodyThatNeverEndsOrBreaksOffIsLetGo(ClientHttpRequestFactory factory) throws InterruptedException {
        stock = client(factory);
        for (int pause : List.of(0, 50)) {
            server.plays(client -> {
                OddServer.head(client, 500, PROBLEM, "Transfer-Encoding: chunked");
                while (!client.isClosed()) {
                    client.getOutputStream().write("4\r\n    \r\n".getBytes(UTF_8));
                    Thread.sleep(pause);
                }
            });
            assertStatusIsKept(500);
            server.ended.acquire(3);
        }
        // The JDK's client loses the status too, if the connection ends before it has handed that over.
        CountDownLatch hasHead = new CountDownLatch(1);
        server.plays(client -> {
            OddServer.head(client, 502, PROBLEM, "Content-Length: 100");
            hasHead.await();
        });
        Stock telling =
                client(RestClient.builder().requestFactory(factory).requestInterceptor((request, body, next) -> {
                    ClientHttpResponse response = next.execute(request, body);
                    hasHead.countDown();
                    return response;
                }));
        assertThat(telling.general().unwrapErr().status()).isEqualTo(502);
    }

    @Test
    void aBodyThatStallsIsCutOff() throws InterruptedException {
        server.plays(client -> {
            OddServer.head(client, 500, PROBLEM, "Content-Length: 100");
            client.getInputStream().transferTo(OutputStream.nullOutputStream());
        });
        for (ClientHttpRequestFactory factory :
                List.of(new JdkClientHttpRequestFactory(), new HttpComponentsClientHttpRequestFactory())) {
            assertThat(client(factory).general().unwrapErr().status()).isEqualTo(500);
            server.ended.acquire();
        }
    }

    @Test
    void onlyAMethodThatReturnsAResultIsCapped() {
        server.answers(400, "x".repeat(10_000));
        assertThat(((StockError.Refused) stock.typed().unwrapErr()).answer().getResponseBodyAsByteArray())
                .hasSize(2048);
        assertThatThrownBy(stock::plain)
                .isInstanceOfSatisfying(
                        HttpClientErrorException.BadRequest.class,
                        thrown ->
                                assertThat(thrown.getResponseBodyAsByteArray()).hasSize(10_000));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            120|Optional[PT2M]
            Sun, 01 Mar 2026 10:00:30 GMT|Optional[PT30S]
            Sun, 01 Mar 2026 09:00:00 GMT|Optional[PT0S]
            -1|Optional.empty
            soon|Optional.empty
            """)
    void retryAfterIsSecondsOrADate(String header, String wait) {
        server.answers(429, "", "Retry-After: " + header, "Date: Sun, 01 Mar 2026 10:00:00 GMT");
        assertThat(stock.general().unwrapErr().retryAfter()).hasToString(wait);
    }

    @Test
    void aSuccessThatCannotBeReadIsAnErr() {
        for (String body : List.of("{broken", "")) {
            server.answers(200, body, "Content-Type: application/json");
            assertThat(stock.typed().unwrapErr()).isInstanceOf(StockError.Unreadable.class);
            assertThat(stock.general().unwrapErr().kind()).isEqualTo(Failure.Kind.UNEXPECTED);
        }
        server.answers(200, "<html>", "Content-Type: text/html");
        assertThat(stock.typed().unwrapErr()).isInstanceOf(StockError.Unreadable.class);
    }

    @Test
    void aRedirectIsABadGateway() {
        server.answers(302, "", "Location: /login");
        assertThat(stock.general().unwrapErr().code()).isEqualTo("bad-gateway");
    }

    @Test
    void aSilentServerIsATimeOut() throws IOException {
        JdkClientHttpRequestFactory impatient = new JdkClientHttpRequestFactory();
        impatient.setReadTimeout(200);
        server.plays(client -> client.getInputStream().transferTo(OutputStream.nullOutputStream()));
        assertThat(client(impatient).typed().unwrapErr()).isInstanceOf(StockError.NoAnswer.class);
        assertThat(client(impatient).general().unwrapErr().kind()).isEqualTo(Failure.Kind.TIMEOUT);
    }

    @Test
    void anErrorResponseIsTheCauseOfItsFailure() {
        server.answers(503, "");
        Failure failure = stock.general().unwrapErr();
        boolean serverSaidNo = failure.cause().orElse(null) instanceof RestClientResponseException;
        assertThat(serverSaidNo).isTrue();
    }

    @Test
    void aClosedPortIsUnavailable() throws IOException {
        server.close();
        assertThat(stock.typed().unwrapErr()).isInstanceOf(StockError.NoAnswer.class);
        assertThat(stock.general().unwrapErr().kind()).isEqualTo(Failure.Kind.UNAVAILABLE);
        assertThat(stock.general().unwrapErr().cause()).containsInstanceOf(ResourceAccessException.class);
    }
}
