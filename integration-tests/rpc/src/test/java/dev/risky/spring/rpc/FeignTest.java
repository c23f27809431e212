package dev.risky.spring.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.Call;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Tap;
import dev.risky.annotation.Catches;
import dev.risky.annotation.ErrorPath;
import dev.risky.annotation.Problem;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.client.OddServer;
import feign.Capability;
import feign.Feign;
import feign.FeignException;
import feign.Request;
import feign.RequestInterceptor;
import feign.RequestLine;
import feign.RetryableException;
import feign.Retryer;
import feign.codec.ErrorDecoder;
import feign.hc5.ApacheHttp5Client;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.cloud.openfeign.EnableFeignClients;
import org.springframework.cloud.openfeign.FeignClient;
import org.springframework.cloud.openfeign.FeignClientBuilder;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

class FeignTest {

    private static final String JSON = "Content-Type: application/json";
    private static final String EMMA = "{\"title\":\"Emma\"}";
    private static final String LENT = "{\"code\":\"lent\",\"days\":3}";

    record Book(String title) {}

    sealed interface BookError {
        @Problem(status = 409)
        record Lent(int days) implements BookError {}

        @Problem(status = 503)
        @Catches(RetryableException.class)
        record NoAnswer() implements BookError {}
    }

    @FeignClient(name = "books", url = "${books.url}")
    interface Books {
        @GetMapping("/books/{id}")
        Result<Book, BookError> find(@PathVariable int id);

        @GetMapping("/")
        Result<Book, Failure> first();

        @GetMapping("/")
        Book plain();

        @GetMapping("/")
        Result<Optional<Book>, Failure> optional();

        @GetMapping("/")
        Result<ResponseEntity<List<Book>>, Failure> entity();

        @GetMapping("/")
        Result<HttpHeaders, Failure> headers();

        @DeleteMapping("/")
        Result<Void, Failure> delete();

        @Risky
        @ErrorPath(Seen.class)
        @GetMapping("/")
        Result<Book, Failure> tapped();

        default Result<String, Failure> title() {
            return Result.ok(first().orReturn().title());
        }
    }

    interface Finder<T> {
        @GetMapping("/")
        Result<T, Failure> first();

        @GetMapping("/")
        Result<Optional<T>, Failure> optional();

        @GetMapping("/")
        T plain();
    }

    interface Shelf extends Finder<Book> {}

    interface Lines {
        @RequestLine("GET /")
        Result<String, Failure> first();
    }

    static class Seen implements Tap<Failure> {
        final List<String> codes = new CopyOnWriteArrayList<>();

        @Override
        public void accept(Failure failure, Call call) {
            codes.add(failure.code());
        }
    }

    static class Caller {
        @Risky
        public Result<Object, Failure> ask(Supplier<Object> call) {
            return Result.ok(call.get());
        }
    }

    @RestController
    @EnableFeignClients(clients = Books.class)
    static class Front {
        @GetMapping("/book")
        Result<Book, Failure> book() {
            return books.first();
        }
    }

    private static OddServer server;
    private static App app;
    private static Books books;

    @BeforeAll
    static void start() throws IOException {
        server = new OddServer();
        app = App.serve(
                Front.class,
                Seen.class,
                Caller.class,
                App.Metered.class,
                "test.with=cloud",
                "books.url=" + server.address(),
                "spring.cloud.openfeign.httpclient.hc5.enabled=false",
                "risky.client.max-error-body=1KB",
                "risky.client.error-body-timeout=1s");
        books = app.bean(Books.class);
    }

    @AfterAll
    static void stop() throws IOException {
        app.close();
        server.close();
    }

    private static FeignClientBuilder.Builder<Shelf> shelf() {
        return new FeignClientBuilder(app.context).forType(Shelf.class, "books").url(server.address());
    }

    @Test
    void aSuccessIsTheOkOfEachKindOfValue() {
        server.answers(200, EMMA, JSON, "ETag: \"7\"");
        assertThat(books.find(1)).isEqualTo(Result.ok(new Book("Emma")));
        assertThat(books.optional().unwrap()).contains(new Book("Emma"));
        assertThat(books.headers().unwrap().getETag()).isEqualTo("\"7\"");
        assertThat(books.delete()).isEqualTo(Result.ok());
        assertThat(shelf().build().first()).isEqualTo(Result.ok(new Book("Emma")));
        server.answers(201, "[" + EMMA + "]", JSON);
        ResponseEntity<List<Book>> entity = books.entity().unwrap();
        assertThat(entity.getStatusCode().value()).isEqualTo(201);
        assertThat(entity.getBody()).containsExactly(new Book("Emma"));
    }

    @Test
    void anEmptyBodyFitsOnlyATypeThatMayHaveNone() {
        server.answers(204, "");
        assertThat(books.optional().unwrap()).isEmpty();
        assertThat(books.delete()).isEqualTo(Result.ok());
        Failure failure = books.first().unwrapErr();
        assertThat(failure.code()).isEqualTo("unexpected");
        assertThat(failure.cause().orElseThrow()).hasMessageContaining("Declare Void or Optional");
    }

    @Test
    void aProblemBecomesTheVariantWithItsCode() {
        server.answers(409, LENT, JSON);
        assertThat(books.find(1)).isEqualTo(Result.err(new BookError.Lent(3)));
    }

    @Test
    void anyOtherAnswerGoesThroughTheRules() {
        server.answers(409, "{\"code\":\"burnt\"}", JSON);
        assertThatThrownBy(() -> books.find(1).unwrap()).isInstanceOf(FeignException.Conflict.class);
        server.plays(client -> {});
        assertThat(books.find(1)).isEqualTo(Result.err(new BookError.NoAnswer()));
    }

    @Test
    void aFailureHasTheCodeAndRetryAfterOfTheAnswer() {
        server.answers(429, "{\"code\":\"slow-down\",\"detail\":\"Wait\"}", JSON, "Retry-After: 7");
        Failure failure = books.first().unwrapErr();
        assertThat(List.of(failure.status(), failure.code(), failure.message(), failure.isRemote()))
                .isEqualTo(List.of(429, "slow-down", "Wait", true));
        assertThat(failure.retryAfter()).contains(Duration.ofSeconds(7));
    }

    @Test
    void theCallerOfAControllerDoesNotSeeTheOtherServicesFailure() {
        server.answers(401, "{\"detail\":\"Key hunter2 has expired\"}", JSON);
        assertThat(app.get("/book").status()).isEqualTo(502);
        assertThat(app.get("/book").text()).contains("bad-gateway").doesNotContain("hunter2");
    }

    @Test
    void aLostConnectionIsUnavailable() {
        server.plays(client -> {});
        assertThat(books.first().unwrapErr().code()).isEqualTo("unavailable");
        assertThat(app.bean(Caller.class).ask(books::plain).unwrapErr().code()).isEqualTo("unavailable");
    }

    @Test
    void anAnswerWithRetryAfterIsNoLostConnection() {
        server.answers(429, "", "Retry-After: 1");
        assertThat(app.bean(Caller.class).ask(books::plain).unwrapErr().code()).isEqualTo("unexpected");
    }

    @Test
    void aReadTimeOutIsATimeout() {
        server.plays(client -> assertThat(client.getInputStream().read()).isNegative());
        Shelf shelf = shelf().customize(feign ->
                        feign.options(new Request.Options(Duration.ofSeconds(10), Duration.ofMillis(100), true)))
                .build();
        assertThat(shelf.first().unwrapErr().code()).isEqualTo("timeout");
        assertThat(app.bean(Caller.class).ask(shelf::plain).unwrapErr().code()).isEqualTo("timeout");
    }

    @Test
    void aCallIsCountedAndTappedOnce() {
        server.answers(404, "");
        assertThat(books.tapped().isErr()).isTrue();
        assertThat(app.count("risky.calls", "method", "tapped", "error", "not-found"))
                .isEqualTo(1);
        assertThat(app.bean(Seen.class).codes).containsExactly("not-found");
    }

    @Test
    void aDefaultMethodTakesItsEarlyReturn() {
        server.answers(404, "");
        assertThat(books.title().unwrapErr().code()).isEqualTo("not-found");
    }

    @Test
    void aMethodWithoutAResultThrowsWithTheWholeBody() {
        server.answers(404, "x".repeat(5000));
        assertThatThrownBy(books::plain)
                .isInstanceOfSatisfying(
                        FeignException.class,
                        thrown -> assertThat(thrown.contentUTF8()).hasSize(5000));
    }

    @Test
    void aClientEqualsItselfAndNamesItsTarget() {
        Shelf shelf = shelf().build();
        assertThat(List.of(shelf).contains(shelf)).isTrue();
        assertThat(shelf).isNotEqualTo(books);
        assertThat(shelf.toString()).contains(server.address());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anEndlessErrorBodyIsCutOff(boolean isApache) {
        server.plays(client -> {
            OddServer.head(client, 404);
            while (true) {
                client.getOutputStream().write(new byte[4096]);
            }
        });
        Shelf shelf = (isApache ? shelf().customize(feign -> feign.client(new ApacheHttp5Client())) : shelf()).build();
        Failure failure = shelf.first().unwrapErr();
        assertThat(failure.code()).isEqualTo("not-found");
        assertThat(((FeignException) failure.cause().orElseThrow()).contentUTF8())
                .hasSize(1024);
    }

    @Test
    void anErrorBodyThatStallsIsCutOff() {
        server.plays(client -> {
            OddServer.head(client, 404);
            assertThat(client.getInputStream().read()).isNegative();
        });
        Shelf shelf = shelf().customize(feign -> feign.client(new ApacheHttp5Client())
                        .options(new Request.Options(Duration.ofHours(1), Duration.ofHours(1), true)))
                .build();
        assertThat(shelf.first().unwrapErr().code()).isEqualTo("not-found");
    }

    @Test
    void theRetryerSeesEachFailure() {
        AtomicInteger requests = new AtomicInteger();
        server.answers(503, "{\"code\":\"busy\"}", JSON, "Retry-After: 0");
        Shelf shelf = shelf().customize(feign ->
                        feign.retryer(new ThreeTries()).requestInterceptor(request -> requests.incrementAndGet()))
                .build();
        assertThat(shelf.first().unwrapErr().code()).isEqualTo("busy");
        assertThat(requests).hasValue(3);
    }

    /** Feign's own retryer sleeps, and has different names on the two Boot lines. */
    static final class ThreeTries implements Retryer {
        private int tries = 1;

        @Override
        public void continueOrPropagate(RetryableException failure) {
            if (tries++ == 3) {
                throw failure;
            }
        }

        @Override
        public Retryer clone() {
            return new ThreeTries();
        }
    }

    @Test
    void anErrorDecodersOwnExceptionGoesThroughTheRules() {
        server.answers(404, "");
        ErrorDecoder own =
                (method, response) -> new IllegalStateException(FeignException.errorStatus(method, response));
        Failure failure = shelf().customize(feign -> feign.errorDecoder(own))
                .build()
                .first()
                .unwrapErr();
        assertThat(failure.code()).isEqualTo("unexpected");
        assertThat(failure.cause().orElseThrow()).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void theAnswerToAnInterceptorsOwnRequestIsNotDecoded() {
        server.answers(404, "");
        RequestInterceptor token =
                request -> request.header("Token", books.plain().title());
        assertThat(shelf().customize(feign -> feign.requestInterceptor(token))
                        .build()
                        .first()
                        .unwrapErr()
                        .code())
                .isEqualTo("unexpected");
    }

    @Test
    void aDismissed404IsEmptyOnlyForAnOptional() {
        server.answers(404, "{\"code\":\"no-book\",\"title\":\"Not Found\"}", JSON);
        Shelf shelf = shelf().dismiss404(true).build();
        assertThat(shelf.optional().unwrap()).isEmpty();
        assertThat(shelf.first().unwrapErr().code()).isEqualTo("no-book");
    }

    @Test
    void aClientBuiltByHandTakesTheCapability() {
        Capability risky = app.context.getBean("riskyFeignCapability", Capability.class);
        Lines lines = Feign.builder().addCapability(risky).target(Lines.class, server.address());
        server.answers(200, "Emma");
        assertThat(lines.first()).isEqualTo(Result.ok("Emma"));
        server.answers(404, "");
        assertThat(lines.first().unwrapErr().code()).isEqualTo("not-found");
    }
}
