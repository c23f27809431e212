package dev.risky.spring.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import dev.risky.Call;
import dev.risky.EarlyReturn;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Tap;
import dev.risky.Violation;
import dev.risky.annotation.ErrorPath;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.Ledger;
import dev.risky.spring.Logged;
import dev.risky.spring.Reply;
import dev.risky.spring.client.RiskyClients;
import dev.risky.spring.json.Mapper;
import dev.risky.spring.plan.Layers.Card;
import dev.risky.spring.plan.Layers.Order;
import dev.risky.spring.plan.Layers.Shelf;
import dev.risky.spring.plan.Layers.Stock;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorVariant;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.lang.reflect.Type;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Stream;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;

class FromTest {
    private static final Shelf EMPTY = new Shelf.Empty(2, "secret", Duration.ofSeconds(9));
    private static final Stock.Unknown UNKNOWN = new Stock.Unknown("A");
    private static volatile Result<String, ?> next;
    private static App app;

    @RegisterExtension
    final Logged faults = new Logged("dev.risky.faults", Level.ERROR);

    static class Seen implements Tap<Order> {
        final List<Order> errors = new CopyOnWriteArrayList<>();

        @Override
        public void accept(Order error, Call call) {
            errors.add(error);
        }
    }

    static class Shelves {
        @Risky
        public Result<String, Shelf> take(Exception thrown) throws Exception {
            throw thrown;
        }
    }

    @EnableCaching
    static class Orders {
        private final Ledger ledger;

        Orders(Ledger ledger) {
            this.ledger = ledger;
        }

        @Risky
        @Transactional
        @Cacheable("orders")
        @ErrorPath(Seen.class)
        public Result<String, Order> place(Function<Result<String, ?>, String> leave) {
            ledger.write("placed");
            return Result.ok(leave.apply(next));
        }

        @Transactional
        public Result<String, Order> withoutRisky() {
            ledger.write("placed");
            return Result.ok(next.orReturn());
        }

        @Risky
        public CompletableFuture<Result<String, Order>> later() {
            return CompletableFuture.completedFuture(next).thenApply(given -> Result.ok(given.orReturn()));
        }
    }

    @RestController
    static class Handlers {
        private final Orders orders;

        Handlers(Orders orders) {
            this.orders = orders;
        }

        @GetMapping("/order")
        Result<String, Order> order() {
            return orders.place(Result::orReturn);
        }

        @GetMapping("/unwrapped")
        Result<String, Order> unwrapped() {
            return orders.place(Result::unwrap);
        }

        @GetMapping("/early")
        Result<String, Order> early() {
            return Result.ok(next.orReturn());
        }

        @GetMapping("/plain")
        Object plain() {
            return next;
        }
    }

    @BeforeAll
    static void start() {
        app = App.serve(
                Shelves.class,
                Orders.class,
                Handlers.class,
                Seen.class,
                Ledger.Managed.class,
                App.Metered.class,
                "test.with=springdoc",
                "spring.cache.type=simple");
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    static Stream<Arguments> ways() {
        Card.Down down = new Card.Down(null);
        return Stream.of(
                arguments(UNKNOWN, new Order.InStock(UNKNOWN)),
                arguments(Shelf.Alarm.FIRE, new Order.InStock(new Stock.OnShelf(Shelf.Alarm.FIRE))),
                arguments(new Card.Declined("x"), new Order.Payment(new Card.Declined("x"))),
                arguments(down, new Order.Unpaid(down)),
                arguments(Failure.notFound("No"), new Order.Other(Failure.notFound("No"))),
                arguments(List.of(UNKNOWN), new Order.Lines(List.of(UNKNOWN))));
    }

    @ParameterizedTest
    @MethodSource("ways")
    void anErrorLeavesInTheClosestWrapperAsAReturnedErrWould(Object error, Order wrapped) {
        next = Result.err(error);
        Orders orders = app.bean(Orders.class);
        app.bean(Seen.class).errors.clear();

        assertThat(List.of(
                        orders.place(Result::orReturn),
                        orders.place(Result::unwrap),
                        orders.withoutRisky(),
                        orders.later().join()))
                .containsOnly(Result.err(wrapped));
        assertThat(app.bean(Seen.class).errors).containsExactly(wrapped, wrapped);
        assertThat(app.bean(Ledger.class).stored()).isEmpty();
        assertThat((Map<?, ?>) app.bean(CacheManager.class).getCache("orders").getNativeCache())
                .isEmpty();
    }

    @Test
    void anErrorWithNoWayEscapes() {
        next = Result.err(List.of("no stock error"));

        assertThatThrownBy(() -> app.bean(Orders.class).place(Result::orReturn))
                .isInstanceOf(EarlyReturn.class)
                .hasMessageContaining("@From");
    }

    static Stream<Object> transparent() {
        return Stream.of(
                EMPTY,
                UNKNOWN,
                Shelf.Alarm.FIRE,
                new Shelf.Jammed(new IOException("secret")),
                Failure.invalid(List.of(new Violation("a", "Min", "is too small"))),
                Failure.rateLimited("Slow down").withRetryAfter(Duration.ofSeconds(3)),
                List.of(UNKNOWN, new Stock.Unknown("B")));
    }

    @ParameterizedTest
    @MethodSource("transparent")
    void aTransparentWrapperAnswersAsTheErrorInside(Object error) {
        next = Result.err(error);

        assertThat(Stream.of("/order", "/early", "/plain")
                        .map(path -> app.get(path).whole().replace(path, "").replaceAll("[0-9a-f-]{36}", ""))
                        .distinct())
                .singleElement()
                .asString()
                .contains("problem+json")
                .doesNotContain("secret", "418");
    }

    @Test
    void theTagsAreThoseOfTheErrorInsideFromTheStart() {
        next = Result.err(Shelf.Alarm.FIRE);
        double before = app.count("risky.calls", "method", "place", "error", "fire", "fault", "true");
        app.get("/order");

        assertThat(app.count("risky.calls", "method", "place", "error", "fire", "fault", "true"))
                .isEqualTo(before + 1);
        assertThat(app.bean(MeterRegistry.class)
                        .find("risky.calls")
                        .tag("method", "later")
                        .counters())
                .extracting(counter -> counter.getId().getTag("error"))
                .contains("empty", "jammed", "conflict", "payment")
                .doesNotContain("in-stock", "on-shelf", "other", "declined");
        assertThat(app.bean(ErrorCatalogue.class).declared())
                .extracting(ErrorVariant::code)
                .contains("empty")
                .doesNotContain("in-stock");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/order", "/early"})
    void aWrapperWithAProblemTellsOnlyTheLog(String path) {
        next = Result.err(new Card.Declined("secret"));
        assertThat(app.get(path).isProblem(503, "payment").text()).doesNotContain("\"error\"", "eclined");
        next = Result.err(new Card.Down(new IOException("secret")));
        app.get(path).isProblem(409, "unpaid");

        assertThat(faults.entries())
                .satisfiesExactly(
                        entry -> assertThat(entry.getFormattedMessage()).contains("Declined {reason=secret}"),
                        entry -> assertThat(entry.getThrowableProxy().getMessage())
                                .isEqualTo("secret"));
    }

    @Test
    void aFaultIsLoggedOnceWhateverWrapsIt() throws Exception {
        for (Exception thrown : List.of(new IOException("secret"), new ArithmeticException("secret"))) {
            faults.clear();
            next = app.bean(Shelves.class).take(thrown);
            String errorId = (String) app.get("/order").at("$.errorId");

            assertThat(faults.messages()).singleElement().asString().contains(errorId);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/order", "/unwrapped"})
    void anErrorThatWasMadeByHandIsLoggedOnceWithTheStackOfItsCause(String path) {
        for (Object error :
                List.of(new Shelf.Jammed(new IOException("origin")), Failure.unexpected(new IOException("origin")))) {
            faults.clear();
            next = Result.err(error);
            String errorId = (String) app.get(path).at("$.errorId");

            assertThat(faults.messages()).singleElement().asString().contains(errorId);
            assertThat(ThrowableProxyUtil.asString(faults.entries().get(0).getThrowableProxy()))
                    .containsPattern("IOException: origin\\s+at ");
        }
    }

    @Test
    void theDocumentShowsWhatAClientCanGet() {
        Reply document = app.get("/v3/api-docs");

        assertThat(document.at("$.paths./order.get.responses"))
                .asInstanceOf(InstanceOfAssertFactories.MAP)
                .containsKeys("409", "422", "503", "default")
                .doesNotContainKeys("402", "418");
        assertThat(document.text())
                .contains("EmptyProblem", "PaymentProblem", "OtherProblem")
                .doesNotContain("InStock", "Declined");
    }

    @ParameterizedTest
    @MethodSource("ways")
    void aWrapperReadsBackFromJson(Object inner, Order wrapped) {
        Type type = new ParameterizedTypeReference<Result<String, Order>>() {}.getType();
        Mapper plain = Mapper.of(app.context);
        Mapper typed = Mapper.typed(app.context, "NON_FINAL");

        assertThat(plain.read(plain.write(Result.err(wrapped)), type)).isEqualTo(Result.err(wrapped));
        assertThat(typed.read(typed.write(new ArrayList<>(List.of(Result.err(wrapped)))), Object.class))
                .isEqualTo(List.of(Result.err(wrapped)));
    }

    @Test
    void whatWasStoredBeforeTheAnnotationOrTheLayerStillReads() {
        Type type = new ParameterizedTypeReference<Result<String, Order>>() {}.getType();
        Mapper mapper = Mapper.of(app.context);
        Result<String, Order> err = Result.err(new Order.InStock(UNKNOWN));

        assertThat(mapper.read(
                        "{\"err\":{\"code\":\"in-stock\",\"error\":{\"code\":\"unknown\",\"sku\":\"A\"}}}", type))
                .isEqualTo(err);
        assertThat(mapper.write(err)).isEqualTo(mapper.write(Result.err(UNKNOWN)));
    }

    @Test
    void aClientDecodesTheProblemIntoTheWrapper() {
        Function<Object, Order> roundTrip = error -> {
            next = Result.err(error);
            return app.bean(RiskyClients.class)
                    .retrieve(
                            RestClient.create().get().uri("http://127.0.0.1:" + app.port() + "/order"),
                            String.class,
                            Order.class)
                    .unwrapErr();
        };

        assertThat(roundTrip.apply(EMPTY))
                .isEqualTo(new Order.InStock(new Stock.OnShelf(new Shelf.Empty(2, null, Duration.ofSeconds(9)))));
        assertThat(roundTrip.apply(UNKNOWN)).isEqualTo(new Order.InStock(UNKNOWN));
        assertThat(roundTrip.apply(Failure.notFound("No"))).isEqualTo(new Order.Other(Failure.notFound("No")));
        assertThat(roundTrip.apply(new Card.Declined("x"))).isEqualTo(new Order.Payment(null));
    }
}
